/** Timed values in rising time, packed as rows of a time and `width` numbers. */
export class Samples {
  readonly width: number;
  /** The length of a row. */
  readonly stride: number;
  rows: Float64Array;
  count = 0;
  #bits: BigInt64Array | undefined;

  constructor(width: number, capacity = 64, allocate = (length: number): Float64Array => new Float64Array(length)) {
    this.width = width;
    this.stride = width + 1;
    this.rows = allocate(Math.max(1, capacity) * this.stride);
  }

  /** The rows' bits, as integers. */
  get bits(): BigInt64Array {
    return (this.#bits ??= new BigInt64Array(this.rows.buffer, this.rows.byteOffset, this.rows.length));
  }

  time(index: number): number {
    return this.rows[index * this.stride];
  }

  /** Makes room for `more` rows. */
  reserve(more: number): void {
    const needed = (this.count + more) * this.stride;
    if (needed <= this.rows.length) return;
    const grown = new Float64Array(Math.max(needed, this.rows.length * 2));
    grown.set(this.rows);
    this.rows = grown;
    this.#bits = undefined;
  }

  /** Adds a row, and gives where its values go in `rows`. */
  open(time: number): number {
    this.reserve(1);
    const at = this.count++ * this.stride;
    this.rows[at] = time;
    return at + 1;
  }

  push(time: number, values: ArrayLike<number>, from = 0): void {
    const at = this.open(time);
    const { rows, width } = this;
    for (let index = 0; index < width; index++) rows[at + index] = values[from + index];
  }

  /** Becomes the rows of another of its width, from `first` on. */
  copy(other: Samples, first: number): void {
    this.count = 0;
    this.reserve(other.count - first);
    this.bits.set(other.bits.subarray(first * this.stride, other.count * this.stride));
    this.count = other.count - first;
  }

  /** Whether it is the rows of another from `first` on, to the bit. */
  equals(other: Samples, first: number): boolean {
    if (other.stride !== this.stride || other.count - first !== this.count) return false;
    const [own, theirs, offset] = [this.bits, other.bits, first * this.stride];
    for (let at = this.count * this.stride - 1; at >= 0; at--) if (own[at] !== theirs[offset + at]) return false;
    return true;
  }

  dropFirst(count: number): void {
    this.rows.copyWithin(0, count * this.stride, this.count * this.stride);
    this.count -= count;
  }

  /** The last row at or before `time`, or -1. */
  indexAt(time: number): number {
    let low = -1;
    let high = this.count - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.time(middle) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
