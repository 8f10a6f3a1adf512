import { messageOf, UserError } from '../../../core/base/errors.ts';
import { findNamed, nameKey, sameName, uniqueName } from '../../../core/base/names.ts';
import type { Registry } from '../../../core/base/registry.ts';
import { Signal } from '../../../core/base/signal.ts';
import type { DeadDevice } from '../../../core/devices/dead.ts';
import type { DeviceInfo, ManagerInfo } from '../../../core/devices/info.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import type { Socket } from '../../../core/graph/graph.ts';
import { parseProperty } from '../../../core/syntax/properties.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { Settings } from '../../config/settings.ts';
import type { DeviceDeclaration, ManagerKind, SimulatorKind } from '../kit/driver.ts';
import { DelayLine } from './delayLine.ts';
import { Device } from './device.ts';
import { FormerNames, underName } from './formerNames.ts';
import { Manager } from './manager.ts';
import { devicesSection, managerName, type DeviceSettings, type ManagerSettings } from './settings.ts';

export const MAX_MANAGERS = 64;

export interface HubParts {
  clock: Clock;
  settings: Settings;
  kinds: Registry<ManagerKind>;
  simulators: Registry<SimulatorKind>;
  warn(text: string): void;
}

function newManager(kind: string, address: string, simulated: boolean): ManagerSettings {
  return { kind, address, enabled: true, simulated, options: {} };
}

/** All managers and devices. Their names and switches are the user's settings, not the project's. */
export class DeviceHub {
  readonly sampled = new Signal<DeviceSample>();
  readonly clock: Clock;
  /** The keys of the devices that feed a graph that runs on the grid. The studio keeps it. */
  onGrid: ReadonlySet<string> = new Set();
  /** Whether a take is being recorded. The studio keeps it. */
  steady = false;
  readonly #delayed: DelayLine;
  readonly #parts: HubParts;
  readonly #managers = new Map<string, Manager>();
  #formerNames = new FormerNames();
  #delivering = 0;

  constructor(parts: HubParts) {
    this.clock = parts.clock;
    this.#parts = parts;
    this.#delayed = new DelayLine(parts.clock, (sample) => this.#emit(sample));
  }

  /** Starts the managers that the settings list. A new user gets those of the kinds in `usual`. */
  async start(usual: readonly string[] = []): Promise<void> {
    const { managers = usual.map((kind) => newManager(kind, '', false)) } = this.#parts.settings.get(devicesSection);
    const { renames = [], devices } = this.#parts.settings.get(devicesSection);
    // A release that knows nothing of renames may have given such a name out.
    this.#formerNames = new FormerNames(
      renames.filter(({ from }) => !devices.some(({ name }) => sameName(name, from))),
    );
    await Promise.all(managers.map((entry) => this.#open(entry)));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#managers.values()].map((manager) => manager.run(false)));
    this.#delayed.close();
  }

  /**
   * `spread` is how late a stamped sample can be. Where a graph runs on the grid, which cannot go back for it, the
   * sample waits that long; elsewhere it applies at once, at its past time.
   */
  deliver(sample: DeviceSample, delay: number, spread: number): void {
    this.#send(sample, delay, spread);
    for (const name of this.#formerNames.of(sample.key)) this.#send(underName(sample, name), delay, spread);
  }

  #send(sample: DeviceSample, delay: number, spread: number): void {
    this.#delayed.send(sample, this.onGrid.has(sample.key) ? Math.max(delay, spread) : delay);
  }

  #emit(sample: DeviceSample): void {
    this.#delivering++;
    try {
      this.sampled.emit(sample);
    } finally {
      this.#delivering--;
    }
  }

  /** Delivers the samples that are waiting. From inside a delivery it does nothing, which keeps them in order. */
  drain(): void {
    if (this.#delivering) return;
    for (const manager of this.#managers.values()) manager.drain();
    this.#delayed.deliverUntil(this.clock.now());
  }

  managers(): ManagerInfo[] {
    return [...this.#managers.values()].map((manager) => manager.info());
  }

  devices(): DeviceInfo[] {
    return this.#all().map((device) => ({ ...device.info(), formerNames: this.#formerNames.of(nameKey(device.name)) }));
  }

  manager(name: string): Manager {
    return findNamed('manager', name, this.#managers.values(), (manager) => manager.name);
  }

  /** By its exact name. */
  findManager(name: string): Manager | undefined {
    return this.#managers.get(name);
  }

  device(name: string): Device {
    return findNamed('device', this.#formerNames.resolve(name), this.#all(), (device) => device.name);
  }

  find(name: string): Device | undefined {
    const present = this.#formerNames.resolve(name);
    return this.#all().find((device) => sameName(device.name, present));
  }

  /** Every name that leads where this one does, the present one first. */
  namesOf(name: string): string[] {
    const present = this.#formerNames.resolve(name);
    return [present, ...this.#formerNames.of(nameKey(present))];
  }

  latest(name: string): DeviceSample | undefined {
    const sample = this.find(name)?.latest;
    return sample && this.#formerNames.has(name) ? underName(sample, name) : sample;
  }

  /** Why a name gives nothing, with the present name of its device. */
  faultOf(name: string): Pick<DeadDevice, 'name' | 'fault'> | undefined {
    const device = this.find(name);
    const fault = device ? device.fault : 'missing';
    return fault && { name: device?.name ?? name, fault };
  }

  /** A device's tracks as the outputs of a node. */
  tracksOf(name: string): Socket[] {
    const tracks = this.find(name)?.declaration.tracks ?? [];
    return tracks.map((track) => ({ name: track.name, type: track.type === 'button' ? 'scalar' : track.type }));
  }

  /** Adding one that is there already turns it on, so a command file can be run twice. */
  async addManager(kindName: string, typedAddress: string, simulated = false): Promise<Manager> {
    const kind = this.#parts.kinds.get(kindName);
    const address = simulated ? '' : kind.normaliseAddress(typedAddress);
    const entry = newManager(kind.kind, address, simulated);
    const name = managerName(entry);
    if (!this.#managers.has(name)) {
      if (this.#managers.size >= MAX_MANAGERS) throw new UserError(`There can be at most ${MAX_MANAGERS} managers.`);
      if (!simulated) await kind.checkAddress?.(address);
      await this.#open(entry);
    }
    await this.enableManager(name, true);
    return this.manager(name);
  }

  async enableManager(name: string, enabled: boolean): Promise<void> {
    const manager = this.manager(name);
    manager.settings = { ...manager.settings, enabled };
    await Promise.all([manager.run(enabled), this.#saveManagers()]);
  }

  async setOption(name: string, option: string, typed: string): Promise<void> {
    const manager = this.manager(name);
    const kind = this.#parts.kinds.get(manager.settings.kind);
    const spec = findNamed(`option of ${manager.name}`, option, kind.options ?? [], (entry) => entry.name);
    const value = parseProperty(spec, typed, manager.options[spec.name]);
    kind.checkOption?.(spec.name, value);
    manager.settings = { ...manager.settings, options: { ...manager.settings.options, [spec.name]: value } };
    await Promise.all([manager.run(false), manager.run(manager.settings.enabled), this.#saveManagers()]);
  }

  /** Frees its devices' names too. */
  async removeManager(name: string): Promise<void> {
    const manager = this.manager(name);
    this.#managers.delete(manager.name);
    await manager.run(false);
    await this.#saveManagers();
    await this.#parts.settings.update(devicesSection, (stored) => {
      stored.devices = stored.devices.filter((device) => device.manager !== manager.name);
    });
  }

  /** The old name goes on leading to the device, so what uses it is not disturbed, even in mid-take. A refusal is thrown at once. */
  renameDevice(device: Device, name: string): Promise<unknown> {
    const holder = this.#all().find((other) => sameName(other.name, name));
    if (holder && holder !== device)
      throw new UserError(`There is already a device named "${holder.name}". Rename that one first.`);
    return Promise.all([this.#giveName(name, device), this.#saveDevice(device.settings)]);
  }

  configure(device: Device, change: Partial<Omit<DeviceSettings, 'name'>>): Promise<void> {
    device.configure({ ...device.settings, ...change });
    return this.#saveDevice(device.settings);
  }

  #all(): Device[] {
    return [...this.#managers.values()].flatMap((manager) => [...manager.devices.values()]);
  }

  /** Graphs that lose a device by it see that let go, and those that gain one get its present values. */
  #giveName(name: string, device?: Device): Promise<void> {
    const moving = [name, ...this.namesOf(name)];
    const before = new Map(moving.map((each) => [nameKey(each), { name: each, lost: this.find(each) }]));
    this.#formerNames = this.#formerNames.after(name, device?.name);
    device?.rename(name);
    for (const { name: each, lost } of before.values()) {
      const gained = this.find(each);
      if (gained === lost) continue;
      if (lost) this.#announce(lost, each, { signal: 'gone', doubtful: false, values: lost.atRest() });
      if (gained) this.#announce(gained, each, { signal: 'repeated', doubtful: true });
    }
    return this.#parts.settings.update(devicesSection, (stored) => void (stored.renames = this.#formerNames.renames));
  }

  #announce({ latest, settings }: Device, name: string, news: Partial<DeviceSample>): void {
    if (!latest) return;
    const unsent = { time: this.clock.now(), deviceTime: undefined, performed: false };
    this.#send({ ...underName(latest, name), ...unsent, ...news }, settings.delay, 0);
  }

  async #open(entry: ManagerSettings): Promise<void> {
    if (this.#managers.has(managerName(entry))) return;
    const manager = new Manager(entry, {
      clock: this.clock,
      kind: () => this.#parts.kinds.find(entry.kind),
      simulator: this.#parts.simulators.find(entry.kind),
      makeDevice: (owner, declaration) =>
        new Device(this, declaration, this.#settingsFor(owner, declaration), entry.simulated),
    });
    this.#managers.set(manager.name, manager);
    await manager.run(entry.enabled);
  }

  #settingsFor(manager: Manager, { key, name, enabledAtFirst = false }: DeviceDeclaration): DeviceSettings {
    const { devices } = this.#parts.settings.get(devicesSection);
    const known = devices.find((device) => device.manager === manager.name && device.key === key);
    if (known) return known;
    const wanted = manager.settings.simulated ? `Simulated ${name}` : name;
    const free = uniqueName(
      wanted,
      [...devices, ...this.#all()].map((device) => device.name),
    );
    const settings: DeviceSettings = {
      manager: manager.name,
      key,
      name: free,
      enabled: enabledAtFirst,
      responses: [],
      delay: 0,
      useDeviceTime: true,
    };
    const saved = [this.#saveDevice(settings)];
    if (this.#formerNames.has(free)) {
      const other = this.#formerNames.resolve(free);
      this.#parts.warn(
        `A new device is named "${free}". Graphs that use that name now get it, and no longer "${other}".`,
      );
      saved.push(this.#giveName(free));
    }
    Promise.all(saved).catch((error: unknown) => this.#parts.warn(messageOf(error)));
    return settings;
  }

  /** Hardware that is absent and had the same name gives it up, so that other hardware can stand in for it. */
  #saveDevice(settings: DeviceSettings): Promise<void> {
    const replaced = (other: DeviceSettings): boolean =>
      (other.manager === settings.manager && other.key === settings.key) || sameName(other.name, settings.name);
    return this.#parts.settings.update(devicesSection, (stored) => {
      stored.devices = [...stored.devices.filter((other) => !replaced(other)), settings];
    });
  }

  #saveManagers(): Promise<void> {
    return this.#parts.settings.update(devicesSection, (stored) => {
      stored.managers = [...this.#managers.values()].map((manager) => manager.settings);
    });
  }
}
