import { UserError } from '../../../core/base/errors.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';

export type Decode = (name: Uint8Array) => string;

export function damaged(cause: string): UserError {
  return new UserError(`The object is damaged: ${cause}.`);
}

/** A cursor over one chunk of a big-endian IFF file. It never reads past the chunk's end. */
export class Chunk {
  readonly id: string;
  readonly #bytes: Buffer;
  readonly #decode: Decode;
  #at = 0;

  constructor(id: string, bytes: Uint8Array, decode: Decode) {
    this.id = id;
    this.#decode = decode;
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.#bytes.length - this.#at;
  }

  /** Moves on, and gives the offset that it moved from. */
  skip(length: number): number {
    if (length > this.left) throw damaged('it ends too early, and may be cut short');
    this.#at += length;
    return this.#at - length;
  }

  tag(): string {
    return this.#bytes.toString('latin1', this.skip(4), this.#at);
  }

  /** Unsigned. */
  integer(size: 1 | 2 | 4): number {
    return this.#bytes.readUIntBE(this.skip(size), size);
  }

  /** Two bytes, or four that start with 0xFF. */
  index(): number {
    return this.#bytes[this.#at] === 0xff ? this.integer(4) & 0xff_ffff : this.integer(2);
  }

  float(size: 4 | 8 = 4): number {
    const value = size === 4 ? this.#bytes.readFloatBE(this.skip(4)) : this.#bytes.readDoubleBE(this.skip(8));
    if (!Number.isFinite(value)) throw damaged('it holds a number that is not finite');
    return value;
  }

  vector(size: 4 | 8 = 4): Vec3 {
    return [this.float(size), this.float(size), this.float(size)];
  }

  /** Ends with a zero, and is padded to an even length. */
  bytes(): Buffer {
    const end = this.#bytes.indexOf(0, this.#at);
    const length = end < 0 ? this.left : end - this.#at;
    const start = this.skip(Math.min(this.left, length + 2 - (length % 2)));
    return this.#bytes.subarray(start, start + length);
  }

  text(): string {
    return this.#decode(this.bytes());
  }

  /** The chunks from here on, whose lengths take `size` bytes. A FORM goes by its type. */
  *chunks(size: 2 | 4): Generator<Chunk> {
    while (this.left >= 4 + size) {
      let id = this.tag();
      let length = this.integer(size);
      if (id === 'FORM' && length >= 4) [id, length] = [this.tag(), length - 4];
      const chunk = new Chunk(id, this.#bytes.subarray(this.skip(length), this.#at), this.#decode);
      this.skip(Math.min(this.left, length % 2));
      yield chunk;
    }
  }
}
