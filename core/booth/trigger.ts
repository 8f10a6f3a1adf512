import type { Dispose } from '../base/signal.ts';
import type { TrackSpec } from '../devices/tracks.ts';
import { secondsOf, tracksOf, type Condition, type Control } from './board.ts';
import { Level } from './level.ts';

export interface Reading {
  tracks: readonly TrackSpec[];
  values: ArrayLike<number>;
  time: number;
}

export interface TriggerHost {
  after(seconds: number, callback: () => void): Dispose;
  /** `continues` marks a repeat of a hold. */
  fired(trigger: Trigger, continues: boolean): void;
  /** A parent may have opened or shut. */
  gateMoved(): void;
}

/** The gestures on the same track that each one uses up when it fires. */
const USES_UP: Partial<Record<Condition, readonly Condition[]>> = {
  chord: ['press', 'release', 'hold', 'long', 'double'],
  double: ['press', 'long'],
  long: ['press', 'double'],
};

/** One control at work: it follows its tracks and says when its condition is met. */
export class Trigger {
  readonly control: Control;
  /** The newest value of the component that it reads, and of its whole track. */
  value = 0;
  readonly vector = [0, 0, 0];
  parent: Trigger | undefined;
  isParent = false;
  /** Other controls of its board that share a track with it. */
  rivals: Trigger[] = [];
  /** More deeply nested controls of any board that share a track with it, other than its descendants. */
  superiors: Trigger[] = [];
  readonly #host: TriggerHost;
  readonly #watchesVector: boolean;
  #tracks: readonly TrackSpec[] | undefined;
  /** Empty if the device lacks any of its tracks. */
  #levels: Level[] = [];
  #down = false;
  #edge: 'rose' | 'fell' | undefined;
  #changed = false;
  /** Whether the press under way is this control's to act on. */
  #engaged = false;
  /** Whether the press under way went to a superior. */
  #yielded = false;
  #reached = false;
  #latched = false;
  #releasedAt = -Infinity;
  #valueWaits = false;
  #stopTimer: Dispose | undefined;

  constructor(control: Control, host: TriggerHost) {
    this.control = control;
    this.#host = host;
    this.#watchesVector = control.commands.some((line) => /\$[xyz]\b/i.test(line));
  }

  /** Whether it lets its children fire. */
  get open(): boolean {
    if (!this.#live) return false;
    const { latch, condition } = this.control;
    if (latch) return this.#latched;
    if (condition === 'release') return !this.#down;
    return condition === 'long' || condition === 'double' ? this.#reached : this.#down && !this.#yielded;
  }

  get #live(): boolean {
    return this.control.enabled && !this.control.unconfirmed && (this.parent?.open ?? true);
  }

  get #eligible(): boolean {
    return this.#live && !this.superiors.some((other) => other.#live);
  }

  descendsFrom(other: Trigger): boolean {
    return this.parent === other || (this.parent?.descendsFrom(other) ?? false);
  }

  /** Takes in a sample. All of a device's triggers read it before any acts. */
  read({ tracks, values }: Reading): void {
    if (tracks !== this.#tracks) this.#bind(tracks);
    const levels = this.#levels;
    let down = levels.length > 0;
    for (let index = 0; index < levels.length; index++) down = levels[index].read(values) && down;
    this.#edge = down === this.#down ? undefined : down ? 'rose' : 'fell';
    this.#down = down;
    if (this.#edge && this.isParent) this.#host.gateMoved();
    this.#changed = false;
    if (levels.length === 0) return;
    const { at, start, width } = levels[0];
    this.#changed = values[at] !== this.value;
    this.value = values[at];
    for (let axis = 0; axis < 3; axis++) {
      const value = values[start + Math.min(axis, width - 1)];
      this.#changed ||= this.#watchesVector && value !== this.vector[axis];
      this.vector[axis] = value;
    }
  }

  act(time: number): void {
    if (this.control.condition === 'change') {
      if (this.#changed && this.#eligible) this.#follow();
    } else if (this.#edge === 'rose') this.#rise(time);
    else if (this.#edge === 'fell') this.#fall(time);
  }

  /** Forgets the gesture under way, so that nothing fires until the next one. A latch stays. */
  cancel(): void {
    this.#endTimer();
    this.#engaged = this.#reached = this.#yielded = this.#valueWaits = this.#changed = false;
    this.#edge = undefined;
    this.#releasedAt = -Infinity;
  }

  #bind(tracks: readonly TrackSpec[]): void {
    const levels = tracksOf(this.control).map((name) => Level.find(tracks, name, this.control));
    this.#tracks = tracks;
    this.#levels = levels.every((level) => level !== undefined) ? levels : [];
  }

  #rise(time: number): void {
    const { condition } = this.control;
    const seconds = secondsOf(this.control);
    this.#engaged = this.#eligible;
    this.#yielded = this.#live && !this.#engaged;
    if (!this.#engaged || condition === 'release') return;
    if (condition === 'long') {
      this.#wait(seconds, () => this.#eligible && this.#reach());
    } else if (condition === 'double') {
      if (time - this.#releasedAt <= seconds) this.#reach();
    } else if (condition !== 'press' || !this.#rival('chord', 'long', 'double')) {
      this.#engaged = false;
      this.#fire();
      if (condition === 'hold') this.#repeatAfter(seconds);
    }
  }

  #fall(time: number): void {
    const { condition } = this.control;
    const engaged = this.#engaged;
    this.cancel();
    if (!engaged) return;
    if (condition === 'double') this.#releasedAt = time;
    else if (condition === 'release') this.#fire();
    else if (condition === 'press') {
      // It held back for a rival, and only a double press is still possible.
      const double = this.#rival('double');
      if (double) this.#wait(secondsOf(double.control), () => this.#fire());
      else this.#fire();
    }
  }

  #rival(...conditions: Condition[]): Trigger | undefined {
    return this.rivals.find((other) => conditions.includes(other.control.condition) && other.#eligible);
  }

  #reach(): void {
    this.#engaged = false;
    this.#reached = true;
    this.#fire();
  }

  #repeatAfter(seconds: number): void {
    this.#wait(seconds, () => {
      if (!this.#eligible) return;
      this.#host.fired(this, true);
      this.#repeatAfter(this.control.repeat);
    });
  }

  /** Fires at once, and then at most once an interval with the newest value. */
  #follow(): void {
    this.#valueWaits = this.#stopTimer !== undefined;
    if (this.#valueWaits) return;
    this.#fire();
    this.#wait(secondsOf(this.control), () => this.#valueWaits && this.#eligible && this.#follow());
  }

  #fire(): void {
    const { condition, latch } = this.control;
    if (latch) this.#latched = !this.#latched;
    for (const other of this.rivals) {
      if (USES_UP[condition]?.includes(other.control.condition) || (latch && other.descendsFrom(this))) other.cancel();
    }
    this.#host.fired(this, false);
  }

  #wait(seconds: number, callback: () => unknown): void {
    this.#endTimer();
    this.#stopTimer = this.#host.after(seconds, () => {
      this.#stopTimer = undefined;
      callback();
    });
  }

  #endTimer(): void {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
  }
}
