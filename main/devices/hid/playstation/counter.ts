/** Follows a number that wraps. */
export class WrappingCounter {
  readonly #modulus: number;
  #last: number | undefined;

  constructor(bits: number) {
    this.#modulus = 2 ** bits;
  }

  /** How far it has moved since the last call: zero the first time. */
  advance(value: number): number {
    const step = (value - (this.#last ?? value) + this.#modulus) % this.#modulus;
    this.#last = value;
    return step;
  }

  reset(): void {
    this.#last = undefined;
  }
}
