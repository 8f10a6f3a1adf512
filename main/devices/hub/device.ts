import { UserError } from '../../../core/base/errors.ts';
import { nameKey } from '../../../core/base/names.ts';
import { Signal, type Dispose } from '../../../core/base/signal.ts';
import type { DeviceFault } from '../../../core/devices/dead.ts';
import type { DeviceInfo, Health } from '../../../core/devices/info.ts';
import { applyResponse, type TrackResponse } from '../../../core/devices/response.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import { isPose, trackLayout, trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { DeviceControls, DeviceDeclaration, DevicePort } from '../kit/driver.ts';
import { RateMeter } from './rateMeter.ts';
import type { DeviceSettings } from './settings.ts';
import { Timing } from './timing.ts';

export interface DeviceOwner {
  readonly clock: Clock;
  /** A take is being recorded, so the time that samples wait must not change. */
  readonly steady: boolean;
  deliver(sample: DeviceSample, delay: number, spread: number): void;
}

/** A device as the hub holds it. While enabled it passes on a driver's samples: finite, and shaped as the user set. */
export class Device implements DevicePort {
  readonly values: Float64Array;
  /** The last finite values, before shaping. */
  readonly raw: Float64Array;
  readonly declaration: DeviceDeclaration;
  readonly simulated: boolean;
  /** Its manager stopped, or declared it anew. */
  readonly closed = new Signal();
  /** The file that its traffic is being written to. */
  capturing: string | null = null;
  #settings: DeviceSettings;
  readonly #owner: DeviceOwner;
  readonly #sample: DeviceSample;
  readonly #meter = new RateMeter();
  readonly #timing: Timing;
  #spread = 0;
  #sendsTime = false;
  #shaped: { track: TrackSpec; response: TrackResponse; at: number }[] = [];
  #health: Health = { level: 'waiting', status: 'waiting' };
  #details: Record<string, string> = {};
  #presence: 'unheard' | 'present' | 'released' = 'unheard';
  /** Whether a sample was delivered since the device was enabled. */
  #delivered = false;
  /** Whether its driver has found it well since it was last released. */
  #connected = false;
  #lost = 0;
  #lostBeforeSample = 0;
  #stopRumble: Dispose | undefined;

  constructor(owner: DeviceOwner, declaration: DeviceDeclaration, settings: DeviceSettings, simulated: boolean) {
    const { tracks } = declaration;
    const { length } = trackLayout(tracks);
    this.values = new Float64Array(length);
    this.raw = new Float64Array(length);
    this.declaration = declaration;
    this.simulated = simulated;
    this.#settings = settings;
    this.#owner = owner;
    this.#timing = new Timing(!declaration.idles && tracks.some(({ type }) => trackWidth(type) === 3));
    const values = new Float64Array(length);
    this.#sample = {
      device: '',
      key: '',
      tracks,
      values,
      time: 0,
      deviceTime: undefined,
      performed: false,
      signal: 'repeated',
      lost: 0,
      streams: tracks.some(isPose) && !declaration.idles && !declaration.rests,
      doubtful: false,
      revision: undefined,
    };
    this.configure(settings);
  }

  get settings(): DeviceSettings {
    return this.#settings;
  }

  get name(): string {
    return this.#settings.name;
  }

  get enabled(): boolean {
    return this.#settings.enabled;
  }

  /** The last sample, if the device is enabled and has delivered one. */
  get latest(): DeviceSample | undefined {
    return this.#delivered ? this.#sample : undefined;
  }

  /** Why it gives nothing, if that is so. Resting is no fault in a device that sends only what changes. */
  get fault(): DeviceFault | undefined {
    const { streams } = this.#sample;
    if (!this.enabled) return 'disabled';
    if (this.#health.level === 'off') return 'off';
    if (this.declaration.idles || (!streams && this.#connected)) return undefined;
    if (this.#presence !== 'present') return this.#presence === 'unheard' ? 'unheard' : 'gone';
    return streams && this.#owner.clock.now() - (this.#meter.last ?? 0) > DEAD_AFTER_SECONDS ? 'silent' : undefined;
  }

  /** Its last values, with buttons and sprung tracks let go. */
  atRest(): Float64Array {
    const values = this.#sample.values.slice();
    this.#rest(values);
    return values;
  }

  /** Its stream goes on undisturbed. */
  rename(name: string): void {
    this.#settings = { ...this.#settings, name };
    Object.assign(this.#sample, { device: name, key: nameKey(name) });
  }

  /** Graphs that lose the device see it let go, and those that gain it get its present values. */
  configure(settings: DeviceSettings): void {
    const switched = settings.enabled !== this.enabled;
    if (!settings.enabled) this.#withdraw();
    this.#settings = settings;
    this.#sample.device = settings.name;
    this.#sample.key = nameKey(settings.name);
    const { tracks } = this.declaration;
    const { offsets } = trackLayout(tracks);
    this.#shaped = settings.responses.flatMap((response) => {
      const index = tracks.findIndex(({ name }) => name === response.track);
      return index < 0 ? [] : [{ track: tracks[index], response, at: offsets[index] }];
    });
    if (this.#presence !== 'unheard') this.#standIn('repeated');
    if (switched) this.#timing.forget();
    if (switched) this.declaration.onSwitch?.(settings.enabled);
  }

  publish(arrival: number, deviceTime?: number): void {
    const timing = this.#timing;
    const stamp = this.#settings.useDeviceTime ? deviceTime : undefined;
    if (stamp !== undefined && timing.clock.overtaken(stamp)) {
      // Its place has passed. Only what goes missing just before a sample is that sample's loss.
      this.#lost++;
      this.#lostBeforeSample++;
      return;
    }
    const sample = this.#sample;
    sample.performed = this.#presence === 'present';
    sample.signal = this.#health.blind ? 'blind' : 'good';
    sample.deviceTime = deviceTime;
    sample.lost = this.#lost - this.#lostBeforeSample;
    this.#presence = 'present';
    this.#meter.note(arrival);
    this.#sendsTime = deviceTime !== undefined;
    this.#lostBeforeSample = this.#lost;
    if (this.enabled) this.#shape();
    timing.place(sample, arrival, stamp);
    // Samples that were held up wait as long as those before them did.
    if (!this.#owner.steady && !sample.doubtful && !sample.revision)
      this.#spread = this.#stamps === 'used' ? timing.clock.spread : 0;
    if (this.enabled) this.#deliver();
    sample.lost = 0;
    sample.revision = undefined;
  }

  release(): void {
    this.#connected = false;
    this.#rest(this.values);
    if (this.#presence !== 'present') return;
    this.#presence = 'released';
    this.#standIn(this.declaration.idles ? 'repeated' : 'gone');
  }

  countLost(packets: number): void {
    this.#lost += packets;
  }

  setHealth(health: Health): void {
    this.#health = health;
    this.#connected = health.level === 'ok';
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
    this.control('rumble', 'rumble')(strength);
    this.#stopRumble?.();
    this.#stopRumble = this.#owner.clock.after(seconds, () => this.#endRumble());
  }

  info(): Omit<DeviceInfo, 'formerNames'> {
    const now = this.#owner.clock.now();
    const { last } = this.#meter;
    const { level, status, advice } = this.#health;
    const { name, manager, enabled, responses } = this.#settings;
    const { actions = [], tracks, traffic } = this.declaration;
    return {
      name,
      manager,
      enabled,
      level,
      status,
      ...(advice !== undefined && { advice }),
      simulated: this.simulated,
      rate: this.#meter.rate(now),
      lost: this.#lost,
      lastSeen: last === undefined ? null : Math.max(0, Math.floor(now - last)),
      delay: this.#settings.delay,
      stamps: this.#stamps,
      details: this.#details,
      actions,
      tracks,
      responses,
      captureExtension: traffic?.extension ?? null,
      capturing: this.capturing,
    };
  }

  close(): void {
    this.#endRumble();
    this.#withdraw();
    this.#presence = 'unheard';
    this.closed.emit();
  }

  get #stamps(): DeviceInfo['stamps'] {
    if (!this.#sendsTime) return 'none';
    return this.#settings.useDeviceTime ? (this.#timing.clock.trusted ? 'used' : 'unsteady') : 'off';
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

  /** Delivers the present values when the device itself has sent nothing. */
  #standIn(signal: DeviceSample['signal']): void {
    if (!this.enabled) return;
    const time = this.#owner.clock.now();
    Object.assign(this.#sample, { time, deviceTime: undefined, performed: false, signal, doubtful: true });
    this.#shape();
    this.#deliver();
  }

  #shape(): void {
    const { raw } = this;
    const sample = this.#sample;
    for (let index = 0; index < raw.length; index++) {
      if (Math.abs(this.values[index]) <= LARGEST_VALUE) raw[index] = this.values[index];
    }
    sample.values.set(raw);
    for (let index = 0; index < this.#shaped.length; index++) {
      const { track, response, at } = this.#shaped[index];
      applyResponse(track, response, sample.values, at);
    }
    // After shaping, or a zeroed or inverted track would be left deflected.
    if (this.#presence === 'released') this.#rest(sample.values);
  }

  #deliver(): void {
    this.#delivered = true;
    this.#owner.deliver(this.#sample, this.#settings.delay, this.#spread);
  }

  #withdraw(): void {
    if (!this.#delivered) return;
    this.#delivered = false;
    this.#timing.forget();
    Object.assign(this.#sample, {
      time: this.#owner.clock.now(),
      deviceTime: undefined,
      performed: false,
      doubtful: false,
    });
    this.#sample.signal = 'gone';
    this.#rest(this.#sample.values);
    this.#owner.deliver(this.#sample, this.#settings.delay, 0);
  }

  /** Returns buttons and sprung tracks to rest. */
  #rest(values: Float64Array): void {
    let at = 0;
    for (const track of this.declaration.tracks) {
      const rest = track.type === 'button' ? 0 : track.rest;
      if (rest !== undefined) values.fill(rest, at, at + trackWidth(track.type));
      at += trackWidth(track.type);
    }
  }
}

/** A stream that is silent for this long is taken for dead. */
const DEAD_AFTER_SECONDS = 0.5;

/** Anything larger is no measurement, and could overflow when shaped. */
const LARGEST_VALUE = 2 ** 64;
