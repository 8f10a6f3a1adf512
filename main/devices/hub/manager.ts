import { messageOf } from '../../../core/base/errors.ts';
import type { Health, ManagerInfo } from '../../../core/devices/info.ts';
import { withDefaults, type PropertyValue } from '../../../core/syntax/properties.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { DeviceDeclaration, Driver, ManagerHost, ManagerKind, Simulator, SimulatorKind } from '../kit/driver.ts';
import type { Device } from './device.ts';
import { managerName, type ManagerSettings } from './settings.ts';

export interface ManagerParts {
  clock: Clock;
  /** Undefined while the kind is not installed. */
  kind(): ManagerKind | undefined;
  simulator: SimulatorKind | undefined;
  makeDevice(manager: Manager, declaration: DeviceDeclaration): Device;
}

const OFF: Health = { level: 'off', status: 'off' };

/** One source of devices: it owns the driver, and the simulator if there is one. */
export class Manager implements ManagerHost {
  readonly name: string;
  readonly clock: Clock;
  /** By key. */
  readonly devices = new Map<string, Device>();
  settings: ManagerSettings;
  readonly #parts: ManagerParts;
  #health = OFF;
  #counters: Record<string, number> = {};
  #driver: Driver | undefined;
  #simulator: Simulator | undefined;
  #switching: Promise<void> = Promise.resolve();

  constructor(settings: ManagerSettings, parts: ManagerParts) {
    this.name = managerName(settings);
    this.clock = parts.clock;
    this.settings = settings;
    this.#parts = parts;
  }

  get options(): Record<string, PropertyValue> {
    return withDefaults(this.#parts.kind()?.options ?? [], this.settings.options);
  }

  /** Starts or stops it. Calls take effect in order, and none rejects: trouble shows in the status. */
  run(on: boolean): Promise<void> {
    this.#switching = this.#switching
      .then(() => (on ? this.#start() : this.#stop()))
      .catch((error: unknown) => this.setHealth({ level: 'error', status: 'failed', advice: messageOf(error) }));
    return this.#switching;
  }

  drain(): void {
    this.#driver?.drain?.();
  }

  setHealth(health: Health): void {
    this.#health = health;
  }

  count(counter: string, amount = 1): void {
    this.#counters[counter] = (this.#counters[counter] ?? 0) + amount;
  }

  addDevice(declaration: DeviceDeclaration): Device {
    this.devices.get(declaration.key)?.close();
    const device = this.#parts.makeDevice(this, declaration);
    this.devices.set(declaration.key, device);
    return device;
  }

  info(): ManagerInfo {
    const { kind, address, enabled, simulated } = this.settings;
    const { name, options } = this;
    return { name, kind, address, enabled, simulated, ...this.#health, counters: { ...this.#counters }, options };
  }

  async #start(): Promise<void> {
    const { simulator, clock } = this.#parts;
    const kind = this.#parts.kind();
    if (this.#driver) return;
    if (!kind) throw new Error(`No driver for "${this.settings.kind}" is installed.`);
    this.#counters = {};
    this.#health = { level: 'waiting', status: 'starting' };
    if (this.settings.simulated) this.#simulator ??= await simulator?.start({ clock, port: 0 });
    const address = kind.normaliseAddress(this.#simulator?.address ?? this.settings.address);
    this.#driver = kind.start(this, address, this.#simulator?.greeting);
    await this.#driver.ready;
  }

  async #stop(): Promise<void> {
    const running = [this.#driver, this.#simulator];
    this.#driver = this.#simulator = undefined;
    // First, while the driver can still stop a motor.
    for (const device of this.devices.values()) device.close();
    for (const part of running) await part?.close();
    for (const device of this.devices.values()) {
      device.close();
      device.setHealth({ level: 'off', status: 'manager is off' });
    }
    this.#health = OFF;
  }
}
