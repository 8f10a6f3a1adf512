import { UserError } from '../../../core/base/errors.ts';
import { clamp } from '../../../core/math/scalar.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { DeviceControls } from '../kit/driver.ts';
import type { Gem } from './gem.ts';
import { hueOf } from './hue.ts';
import { Code, GEM_COUNT } from './protocol.ts';
import { encodeRequest, Hue, Request } from './requests.ts';

/** Requests are not acknowledged: for this many seconds, a packet may still show the state before one. */
const SETTLE = 0.8;
const CALIBRATION_LIMIT = 15;

interface Wishes {
  /** The hue that the user chose, and when tracking was last requested. */
  hue?: number;
  hueRequested: number;
  calibration?: { requested: number; begun: boolean; hueSent: boolean };
  rumbling: boolean;
}

/** Calibration, colour and rumble for all of a console's gems, whose hues can only be set together. */
export class GemControls {
  readonly #clock: Clock;
  readonly #gems: readonly Gem[];
  readonly #send: (request: Buffer) => void;
  readonly #wishes = Array.from({ length: GEM_COUNT }, (): Wishes => ({ hueRequested: -Infinity, rumbling: false }));

  constructor(clock: Clock, gems: readonly Gem[], send: (request: Buffer) => void) {
    this.#clock = clock;
    this.#gems = gems;
    this.#send = send;
  }

  forSlot(slot: number): DeviceControls {
    return {
      calibrate: () => this.#calibrate(slot),
      rumble: (strength) => this.#rumble(slot, strength),
      setColor: (red, green, blue) => this.#setColor(slot, red, green, blue),
    };
  }

  /** Call after each packet: a calibrated gem is not tracked until it is given a hue. */
  followCalibrations(now: number): void {
    for (let slot = 0; slot < GEM_COUNT; slot++) {
      const { calibration } = this.#wishes[slot];
      if (!calibration) continue;
      const { code } = this.#gems[slot];
      const elapsed = now - calibration.requested;
      const settled = calibration.begun || elapsed >= SETTLE;
      if (code === Code.calibrating || code === Code.computingColors) {
        calibration.begun = true;
      } else if (settled && (code === Code.hueNotSet || (code === Code.tracking && !calibration.hueSent))) {
        this.#trackHue(slot);
        calibration.hueSent = true;
        // A gem that has shown nothing but `tracking` may have yet to begin.
        if (calibration.begun || code === Code.hueNotSet) this.#wishes[slot].calibration = undefined;
      } else if (calibration.begun || elapsed > CALIBRATION_LIMIT) {
        this.#wishes[slot].calibration = undefined;
      }
    }
  }

  /** For leaving and for coming back, since a stop may have been lost with the connection. */
  stopRumbling(): void {
    this.#wishes.forEach((wishes, slot) => {
      if (wishes.rumbling) this.#send(encodeRequest(Request.rumble, [slot, 0]));
      wishes.rumbling = false;
    });
  }

  #calibrate(slot: number): void {
    this.#requireConnected(slot);
    this.#send(encodeRequest(Request.calibrate, [slot]));
    this.#wishes[slot].calibration = { requested: this.#clock.now(), begun: false, hueSent: false };
  }

  /** Stopping never fails. */
  #rumble(slot: number, strength: number): void {
    if (!Number.isFinite(strength)) throw new UserError('The strength of a rumble is a number from 0 to 255.');
    const level = Math.round(clamp(strength, 0, 255));
    if (level > 0) this.#requireConnected(slot);
    this.#send(encodeRequest(Request.rumble, [slot, level]));
    if (this.#gems[slot].connected) this.#wishes[slot].rumbling = level > 0;
  }

  #setColor(slot: number, red: number, green: number, blue: number): void {
    const color = [red, green, blue];
    if (!color.every((part) => part >= 0 && part <= 1)) throw new UserError('Red, green and blue are each 0 to 1.');
    this.#requireConnected(slot);
    const hue = hueOf(red, green, blue);
    if (hue === undefined) {
      throw new UserError('The console cannot track a white, grey or black sphere. Choose a stronger colour.');
    }
    this.#wishes[slot].hue = hue;
    this.#send(encodeRequest(Request.forceColor, [slot], color));
    this.#trackHue(slot);
  }

  /** The other gems keep the hues that they have, or have just been asked to take. */
  #trackHue(slot: number): void {
    const now = this.#clock.now();
    this.#wishes[slot].hueRequested = now;
    const hues = this.#wishes.map(({ hue: chosen, hueRequested }, other) => {
      const { hue: current } = this.#gems[other];
      return (now - hueRequested < SETTLE ? (chosen ?? current) : (current ?? chosen)) ?? Hue.consoleChooses;
    });
    this.#send(encodeRequest(Request.trackHues, hues));
  }

  #requireConnected(slot: number): void {
    if (!this.#gems[slot].connected) throw new UserError('This controller is not connected.');
  }
}
