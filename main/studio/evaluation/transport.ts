export interface TransportState {
  playing: boolean;
  speed: number;
  time: number;
  clock: number;
}

/** The playhead. While it plays, its time is worked out from one anchor and never summed. */
export class Transport {
  playing = false;
  /** Timeline seconds for each second of the clock. */
  #speed = 1;
  #anchorTime: number;
  #anchorClock = 0;

  constructor(time: number) {
    this.#anchorTime = time;
  }

  timeAt(clock: number): number {
    return this.playing ? this.#anchorTime + (clock - this.#anchorClock) * this.#speed : this.#anchorTime;
  }

  /** When the playhead reaches a time, if it keeps playing. */
  clockAt(time: number): number {
    return this.#anchorClock + (time - this.#anchorTime) / this.#speed;
  }

  get state(): TransportState {
    return { playing: this.playing, speed: this.#speed, time: this.#anchorTime, clock: this.#anchorClock };
  }

  restore({ playing, speed, time, clock }: TransportState): void {
    this.playing = playing;
    this.#speed = speed;
    this.seek(clock, time);
  }

  get speed(): number {
    return this.#speed;
  }

  seek(clock: number, time: number): void {
    this.#anchorClock = clock;
    this.#anchorTime = time;
  }

  play(clock: number, speed: number): void {
    this.seek(clock, this.timeAt(clock));
    this.#speed = speed;
    this.playing = true;
  }

  stop(time: number): void {
    this.#anchorTime = time;
    this.playing = false;
  }
}
