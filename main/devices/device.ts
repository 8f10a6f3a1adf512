import type { DeviceInfo, Health } from '../../core/devices/info.ts';
import { trackLayout, trackWidth } from '../../core/devices/tracks.ts';
import { UserError } from '../../core/errors.ts';
import { nameKey } from '../../core/names.ts';
import type { Dispose } from '../../core/signal.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { DeviceSample } from '../studio/feeds.ts';
import type { DeviceControls, DeviceDeclaration, DevicePort } from './driver.ts';
import type { DeviceSettings } from './settings.ts';

export interface DeviceOwner {
  readonly clock: Clock;
  deliver(sample: DeviceSample): void;
}

const RATE_WINDOW = 1;

/** A device as the hub holds it. It passes on a driver's samples while it is enabled, and only finite values. */
export class Device implements DevicePort {
  readonly values: Float64Array;
  readonly declaration: DeviceDeclaration;
  readonly simulated: boolean;
  #settings: DeviceSettings;
  readonly #owner: DeviceOwner;
  readonly #sample: DeviceSample;
  #health: Health = { level: 'waiting', status: 'waiting' };
  #details: Record<string, string> = {};
  /** Whether the driver has published, and whether a sample was delivered since the device was enabled. */
  #published = false;
  #delivered = false;
  #windowStart = -Infinity;
  #windowCount = 0;
  #rate = 0;
  #stopRumble: Dispose | undefined;

  constructor(owner: DeviceOwner, declaration: DeviceDeclaration, settings: DeviceSettings, simulated: boolean) {
    const { length } = trackLayout(declaration.tracks);
    this.values = new Float64Array(length);
    this.declaration = declaration;
    this.simulated = simulated;
    this.#settings = settings;
    this.#owner = owner;
    const { name } = settings;
    this.#sample = {
      device: name,
      key: nameKey(name),
      tracks: declaration.tracks,
      values: new Float64Array(length),
      time: 0,
    };
  }

  get settings(): DeviceSettings {
    return this.#settings;
  }

  get name(): string {
    return this.#settings.name;
  }

  /** The last sample, if the device is enabled and has delivered one. */
  get latest(): DeviceSample | undefined {
    return this.#delivered ? this.#sample : undefined;
  }

  /** Graphs that lose the device see it let go, and those that gain it get its present values. */
  configure(settings: DeviceSettings): void {
    if (settings.name !== this.name || !settings.enabled) this.#withdraw();
    this.#settings = settings;
    this.#sample.device = settings.name;
    this.#sample.key = nameKey(settings.name);
    if (this.#published) this.#deliver(this.#owner.clock.now());
  }

  publish(arrival: number): void {
    this.#published = true;
    this.#windowCount++;
    const elapsed = arrival - this.#windowStart;
    if (elapsed >= RATE_WINDOW) {
      this.#rate = this.#windowCount / elapsed;
      this.#windowStart = arrival;
      this.#windowCount = 0;
    }
    this.#deliver(arrival);
  }

  release(): void {
    if (this.#rest(this.values) && this.#published) this.#deliver(this.#owner.clock.now());
  }

  setHealth(health: Health): void {
    this.#health = health;
  }

  setDetails(details: Record<string, string>): void {
    this.#details = details;
  }

  control<Name extends keyof DeviceControls>(name: Name, verb: string): NonNullable<DeviceControls[Name]> {
    const { controls } = this.declaration;
    const control = controls?.[name];
    if (!control) throw new UserError(`${this.name} cannot ${verb}.`);
    return control.bind(controls) as NonNullable<DeviceControls[Name]>;
  }

  rumble(strength: number, seconds: number): void {
    const rumble = this.control('rumble', 'rumble');
    rumble(strength);
    this.#stopRumble?.();
    const cancel = this.#owner.clock.after(seconds, () => this.#endRumble());
    this.#stopRumble = cancel;
  }

  info(): DeviceInfo {
    const silent = this.#owner.clock.now() - this.#windowStart > 2 * RATE_WINDOW;
    return {
      name: this.name,
      manager: this.#settings.manager,
      enabled: this.#settings.enabled,
      ...this.#health,
      simulated: this.simulated,
      rate: silent ? 0 : Math.round(this.#rate),
      details: this.#details,
      actions: this.declaration.actions ?? [],
      tracks: this.declaration.tracks,
    };
  }

  close(): void {
    this.#endRumble();
    this.#withdraw();
    this.#published = false;
  }

  #endRumble(): void {
    if (!this.#stopRumble) return;
    this.#stopRumble();
    this.#stopRumble = undefined;
    try {
      this.declaration.controls?.rumble?.(0);
    } catch {
      // The device has gone, and its motor with it.
    }
  }

  #deliver(time: number): void {
    if (!this.#settings.enabled) return;
    const { values } = this.#sample;
    for (let index = 0; index < values.length; index++) {
      if (Number.isFinite(this.values[index])) values[index] = this.values[index];
    }
    this.#delivered = true;
    this.#sample.time = time;
    this.#owner.deliver(this.#sample);
  }

  #withdraw(): void {
    if (!this.#delivered) return;
    this.#delivered = false;
    this.#sample.time = this.#owner.clock.now();
    if (this.#rest(this.#sample.values)) this.#owner.deliver(this.#sample);
  }

  /** Returns buttons and sprung tracks to rest, and says whether any was not. */
  #rest(values: Float64Array): boolean {
    let moved = false;
    let at = 0;
    for (const track of this.declaration.tracks) {
      const rest = track.type === 'button' ? 0 : track.rest;
      for (const end = at + trackWidth(track.type); at < end; at++) {
        if (rest === undefined || values[at] === rest) continue;
        values[at] = rest;
        moved = true;
      }
    }
    return moved;
  }
}
