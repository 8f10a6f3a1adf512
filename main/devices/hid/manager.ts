import { UserError } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { HidInterface, HidPort } from '../../../native/hid/port.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import { unavailable } from './advice.ts';
import { chooseInterfaces, isController, labelOf } from './choose.ts';
import { createCodec } from './drivers.ts';
import { HidRow, type RowParts } from './row.ts';
import { startHidPort } from './workerPort.ts';

/** The system has no hot-plug events, and listing is costly. */
export const SCAN_SECONDS = 2;
const RESTART_SECONDS = 10;
const DETAILS_SECONDS = 0.25;
const NO_DEVICES: Health = {
  level: 'waiting',
  status: 'no devices',
  advice: 'Connect a 3D mouse, gamepad or joystick by USB or Bluetooth. Keyboards and mice are not listed here.',
};

export interface HidSystem extends Omit<RowParts, 'host'> {
  startPort(clock: Clock): HidPort;
}

/** Keeps a row for every device that has been plugged in. */
class HidManager implements Driver {
  readonly #host: ManagerHost;
  readonly #system: HidSystem;
  /** By key: the label, then a slot for the second and later devices that share it. */
  readonly #rows = new Map<string, { label: string; row: HidRow }>();
  /** The labels that have been seen with a controller's interface. */
  readonly #controllers = new Set<string>();
  readonly #stopDetails: Dispose;
  #stopWaiting: Dispose | undefined;
  #port: HidPort | undefined;
  #scanning: Promise<void>;
  #closed = false;

  constructor(host: ManagerHost, system: HidSystem) {
    this.#host = host;
    this.#system = system;
    this.#stopDetails = host.clock.every(DETAILS_SECONDS, () => this.#rows.forEach(({ row }) => row.showDetails()));
    this.#scanning = this.#scan();
  }

  drain(): void {
    this.#port?.drain();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#stopDetails();
    this.#stopWaiting?.();
    await Promise.all([...this.#rows.values()].map(({ row }) => row.close()));
    await this.#scanning;
    await this.#port?.close();
  }

  async #scan(): Promise<void> {
    let wait = SCAN_SECONDS;
    try {
      const port = (this.#port ??= this.#system.startPort(this.#host.clock));
      const found = await port.list();
      if (!this.#closed) this.#follow(chooseInterfaces(found), port);
    } catch (error) {
      if (this.#closed) return;
      this.#host.setHealth(unavailable(error));
      // A failed listing must not interrupt a performance. With nothing in use, a fresh thread may do better.
      if (![...this.#rows.values()].some(({ row }) => row.inUse)) {
        for (const { row } of this.#rows.values()) row.unplug();
        await this.#port?.close();
        this.#port = undefined;
        wait = RESTART_SECONDS;
      }
    }
    if (!this.#closed) this.#stopWaiting = this.#host.clock.after(wait, () => void (this.#scanning = this.#scan()));
  }

  #follow(chosen: HidInterface[], port: HidPort): void {
    for (const entry of chosen.filter(isController)) this.#controllers.add(labelOf(entry));
    // Interfaces come and go one by one, and a controller's row must not fall to one that is left.
    const entries = chosen.filter((entry) => isController(entry) || !this.#controllers.has(labelOf(entry)));
    const fresh = new Set(entries);
    for (const { label, row } of this.#rows.values()) {
      const entry = entries.find((each) => each.path === row.path && labelOf(each) === label);
      if (entry) fresh.delete(entry);
      else row.unplug();
      row.retry();
    }
    for (const entry of fresh) this.#rowFor(entry).plug(entry, port);
    const { length } = entries;
    this.#host.setHealth(length ? { level: 'ok', status: `${length} device${length > 1 ? 's' : ''}` } : NO_DEVICES);
  }

  /** The first of the label's slots that is not plugged in. */
  #rowFor(entry: HidInterface): HidRow {
    const label = labelOf(entry);
    let key = label;
    for (let slot = 2; this.#rows.get(key)?.row.path !== undefined; slot++) key = `${label}#${slot}`;
    const known = this.#rows.get(key)?.row;
    if (known?.fits(entry)) return known;
    const row = new HidRow(key, entry, { ...this.#system, host: this.#host });
    this.#rows.set(key, { label, row });
    return row;
  }
}

export function createHidKind(system: HidSystem): ManagerKind {
  return {
    kind: 'hid',
    label: 'USB and Bluetooth (HID)',
    normaliseAddress(typed) {
      if (typed.trim()) throw new UserError('The HID manager takes no address: it finds devices by itself.');
      return '';
    },
    start: (host) => new HidManager(host, system),
  };
}

export const hidKind = createHidKind({ startPort: startHidPort, createCodec, platform: process.platform });
