/** Sends a picture only once the last one has been shown. Of those that come meanwhile, the newest is kept. */
export class Viewfinder {
  readonly #send: (jpeg: Buffer) => void;
  #busy = false;
  #next: Buffer | undefined;
  #release: (() => void) | undefined;

  constructor(send: (jpeg: Buffer) => void) {
    this.#send = send;
  }

  /** Resolves when the phone can take another, or a newer picture has come. */
  offer(jpeg: Buffer): Promise<void> {
    this.#release?.();
    const done = new Promise<void>((resolve) => (this.#release = resolve));
    this.#next = jpeg;
    if (!this.#busy) this.shown();
    return done;
  }

  shown(): void {
    const next = this.#next;
    this.#next = undefined;
    this.#busy = next !== undefined;
    if (next) this.#send(next);
    else this.#release?.();
  }

  reset(): void {
    this.#next = undefined;
    this.shown();
  }
}
