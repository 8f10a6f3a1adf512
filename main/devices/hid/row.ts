import { UserError } from '../../../core/base/errors.ts';
import { Signal } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { HidInterface, HidPort } from '../../../native/hid/port.ts';
import type { DeviceControls, DevicePort, ManagerHost, Traffic } from '../kit/driver.ts';
import type { HidCodec, HidIdentity } from '../kit/hidCodec.ts';
import { refused, seizedAdvice } from './advice.ts';
import { isController, modelOf } from './choose.ts';
import { HidConnection } from './connection.ts';
import { hidFeatureLine, hidRecordingHeader } from './recording.ts';

const CONNECTED: Health = { level: 'ok', status: 'connected' };
const DISABLED: Health = { level: 'off', status: 'not enabled' };
const OPENING: Health = { level: 'waiting', status: 'opening' };
const UNPLUGGED: Health = { level: 'warning', status: 'unplugged', advice: 'Connect it again and it carries on.' };
const CONTROL_NAMES = ['calibrate', 'rumble', 'setColor', 'setLed', 'recentre'] as const;

export interface RowParts {
  host: ManagerHost;
  platform: NodeJS.Platform;
  createCodec(identity: HidIdentity): HidCodec;
}

/** One physical device in the Device Manager. It outlives unplugging, and holds a handle only while enabled. */
export class HidRow {
  readonly #parts: RowParts;
  readonly #device: DevicePort;
  readonly #packets: Traffic['packets'] = new Signal();
  /** Its tracks, as declared. */
  readonly #shape: string;
  #entry: HidInterface;
  /** Undefined while it is unplugged. */
  #port: HidPort | undefined;
  #connection: HidConnection | undefined;
  /** A handle is closed before the next is opened. */
  #closing: Promise<unknown> = Promise.resolve();
  #features: readonly Uint8Array[] = [];

  constructor(key: string, entry: HidInterface, parts: RowParts) {
    const codec = parts.createCodec(entry);
    this.#parts = parts;
    this.#entry = entry;
    this.#shape = JSON.stringify(codec.tracks);
    this.#device = parts.host.addDevice({
      key,
      name: codec.name,
      tracks: codec.tracks,
      actions: codec.actions,
      controls: this.#forwardedControls(codec),
      traffic: {
        extension: 'hid',
        header: () => [...hidRecordingHeader(this.#entry), ...this.#features.map(hidFeatureLine)],
        packets: this.#packets,
      },
      enabledAtFirst: isController(entry),
      onSwitch: () => this.#followSwitch(),
    });
  }

  /** Undefined while it is unplugged. */
  get path(): string | undefined {
    return this.#port && this.#entry.path;
  }

  get inUse(): boolean {
    return this.#connection !== undefined;
  }

  /** Whether an interface has the tracks that were declared. They can differ between a cable and Bluetooth. */
  fits(entry: HidInterface): boolean {
    return JSON.stringify(this.#parts.createCodec(entry).tracks) === this.#shape;
  }

  plug(entry: HidInterface, port: HidPort): void {
    this.#entry = entry;
    this.#port = port;
    this.#followSwitch();
  }

  unplug(): void {
    if (!this.#port) return;
    this.#port = undefined;
    this.#disconnect(UNPLUGGED);
  }

  /** Tries again to open a device that was refused. */
  retry(): void {
    if (this.#port && this.#device.enabled && !this.#connection) void this.#connect(this.#port);
  }

  showDetails(): void {
    const { serial } = this.#entry;
    const details = this.#connection?.details();
    this.#device.setDetails({ ...details, Model: modelOf(this.#entry), ...(serial && { Serial: serial }) });
  }

  async close(): Promise<void> {
    this.unplug();
    await this.#closing;
  }

  #followSwitch(): void {
    if (!this.#port) return;
    if (!this.#device.enabled) return this.#disconnect(DISABLED);
    this.#device.setHealth(OPENING);
    this.retry();
  }

  async #connect(port: HidPort): Promise<void> {
    const { host, platform, createCodec } = this.#parts;
    const entry = this.#entry;
    const connection = new HidConnection({
      codec: createCodec(entry),
      device: this.#device,
      clock: host.clock,
      heard: (bytes, arrival) => {
        host.count('received');
        this.#device.setHealth(CONNECTED);
        this.#packets.emit({ bytes, arrival });
      },
      ended: () => this.unplug(),
    });
    this.#connection = connection;
    try {
      await this.#closing;
      if (this.#connection === connection) await connection.open(port, entry.path);
      if (this.#connection !== connection) return;
      this.#features = connection.features;
      this.#device.setHealth({ ...CONNECTED, advice: seizedAdvice(entry, platform) });
    } catch (error) {
      if (this.#connection === connection) this.#disconnect(refused(entry, error, platform));
    }
  }

  #disconnect(health: Health): void {
    if (this.#connection) this.#closing = Promise.all([this.#closing, this.#connection.close()]).then(() => {});
    this.#connection = undefined;
    this.#device.release();
    this.#device.setHealth(health);
  }

  /** The controls that the codec has, each passed to whichever connection is open. */
  #forwardedControls(codec: HidCodec): DeviceControls {
    const offered = codec.controls?.(() => {}, this.#parts.host.clock);
    offered?.close?.();
    return Object.fromEntries(
      CONTROL_NAMES.filter((name) => offered?.[name]).map((name) => [
        name,
        (...args: unknown[]): void => {
          const controls = this.#connection?.controls;
          const control = controls?.[name];
          if (!control) throw new UserError(`The ${codec.name} is not open. Connect it and enable it first.`);
          Reflect.apply(control, controls, args);
        },
      ]),
    );
  }
}
