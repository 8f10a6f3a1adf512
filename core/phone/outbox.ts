import { KEPT_SECONDS, MAX_MESSAGE_BYTES, MESSAGE_LIMIT } from './link.ts';
import type { PhoneMessage, PhoneSample, SampleRow } from './messages.ts';

/**
 * The network can bunch all that is on its way with a burst that follows, so the two together stay within the studio's
 * limit, and leave room for other messages.
 */
const MAX_ON_THE_WAY = 0.4 * MESSAGE_LIMIT.burst;
const PACE = { rate: 0.8 * MESSAGE_LIMIT.rate, burst: 0.4 * MESSAGE_LIMIT.burst };
/** A longer backlog goes in lumps, as acknowledgements come. A trickle would look like a clock that has slipped. */
const MAX_TRICKLE = 50;
const ROOM = MAX_MESSAGE_BYTES - JSON.stringify({ type: 'samples', rows: [] }).length;

function rowOf({ time, source, position, turn, focalLength, focusDistance }: PhoneSample): SampleRow {
  return [time, source, position, turn, focalLength, focusDistance];
}

export function sampleOf([time, source, position, turn, focalLength, focusDistance]: SampleRow): PhoneSample {
  return { type: 'sample', time, source, position, turn, focalLength, focusDistance };
}

/**
 * A page's samples, each kept until the studio has acknowledged it: one that was written to a link may never arrive.
 * They go out oldest first. Beyond `KEPT_SECONDS` the oldest are dropped.
 */
export class Outbox {
  readonly #now: () => number;
  readonly #rows: SampleRow[] = [];
  /** For each message that is on its way, the time of its last sample. */
  #onTheWay: number[] = [];
  /** How many of the rows this link has been given. */
  #sent = 0;
  #send: ((message: PhoneMessage) => void) | undefined;
  #allowance = 0;
  #counted = 0;
  /** The times of the first and last samples that were dropped unsent. */
  #dropped: [number, number] | undefined;

  /** `now` is in seconds. */
  constructor(now: () => number) {
    this.#now = now;
  }

  /** Seconds of performance that the studio is not known to have. */
  get kept(): number {
    const rows = this.#rows;
    return rows.length > 0 ? rows[rows.length - 1][0] - rows[0][0] : 0;
  }

  /** Seconds of performance that there was no room for, since the last `resume`. */
  get dropped(): number {
    return this.#dropped ? this.#dropped[1] - this.#dropped[0] : 0;
  }

  get allSent(): boolean {
    return this.#sent === this.#rows.length;
  }

  /** Times must rise. */
  add(sample: PhoneSample): void {
    this.#rows.push(rowOf(sample));
    const stale = this.#rows.findIndex(([time]) => time >= sample.time - KEPT_SECONDS);
    if (stale > this.#sent) this.#dropped = [this.#dropped?.[0] ?? this.#rows[this.#sent][0], this.#rows[stale - 1][0]];
    this.#forget(stale);
    if (this.#rows.length - this.#sent <= MAX_TRICKLE) this.#pump();
  }

  /** The studio has every sample up to this time. */
  acknowledge(heard: number): void {
    const after = this.#rows.findIndex(([time]) => time > heard);
    this.#forget(after < 0 ? this.#rows.length : after);
    this.#onTheWay = this.#onTheWay.filter((time) => time > heard);
    this.#pump();
  }

  /** The link is gone, and perhaps all that was on its way. */
  suspend(): void {
    this.#send = undefined;
    this.#sent = 0;
    this.#onTheWay = [];
  }

  /**
   * Starts sending on a new link, and gives the seconds of performance that are lost for good. `heard` is null if the
   * studio has had no sample of this page: it could not tell when the kept ones were performed, so they are given up.
   */
  resume(send: (message: PhoneMessage) => void, heard: number | null): number {
    const [from, to] = this.#dropped ?? [0, 0];
    const lost = heard === null ? this.dropped + this.kept : Math.max(0, to - Math.max(from, heard));
    this.suspend();
    this.#dropped = undefined;
    this.#send = send;
    this.#allowance = PACE.burst;
    this.#counted = this.#now();
    this.acknowledge(heard ?? Infinity);
    return lost;
  }

  #forget(count: number): void {
    this.#rows.splice(0, count);
    this.#sent = Math.max(0, this.#sent - count);
  }

  #pump(): void {
    const now = this.#now();
    this.#allowance = Math.min(PACE.burst, this.#allowance + (now - this.#counted) * PACE.rate);
    this.#counted = now;
    while (this.#send && !this.allSent && this.#allowance >= 1 && this.#onTheWay.length < MAX_ON_THE_WAY) {
      const rows = this.#nextBatch();
      this.#sent += rows.length;
      this.#allowance--;
      this.#onTheWay.push(rows[rows.length - 1][0]);
      this.#send({ type: 'samples', rows });
    }
  }

  /** A row is far shorter than a message, so this gives at least one. */
  #nextBatch(): SampleRow[] {
    let end = this.#sent;
    for (let room = ROOM; end < this.#rows.length; end++) {
      if ((room -= JSON.stringify(this.#rows[end]).length + 1) < 0) break;
    }
    return this.#rows.slice(this.#sent, end);
  }
}
