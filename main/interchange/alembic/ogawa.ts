/** Alembic's container: a tree of groups and blocks of data, which may be shared. Every offset and count is checked. */
import { UserError } from '../../../core/base/errors.ts';

const HEADER_BYTES = 16;
const DATA_FLAG = 0x80000000;

export function damaged(what: string): never {
  throw new UserError(`it is damaged or cut short (${what})`);
}

/** Reads a block from its start to its end. */
export class Cursor {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get done(): boolean {
    return this.#at >= this.#bytes.length;
  }

  take(length: number): Buffer {
    if (this.#at + length > this.#bytes.length) damaged('an entry runs past the end of its block');
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  whole(size: number): number {
    return this.take(size).readUIntLE(0, size);
  }

  double(): number {
    return this.take(8).readDoubleLE();
  }

  /** After its length, which takes `size` bytes. */
  text(size: number): string {
    return this.take(this.whole(size)).toString();
  }
}

export class Group {
  readonly size: number;
  readonly #file: Buffer;
  readonly #start: number;

  /** At 0 it is empty. */
  constructor(file: Buffer, offset: number) {
    this.#file = file;
    this.#start = offset + 8;
    this.size = this.#countAt(offset, 8);
  }

  static rootOf(bytes: Uint8Array): Group {
    const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    if (file.toString('latin1', 0, 4) === '\x89HDF')
      throw new UserError("it is in Alembic's old HDF5 form. Export it as Ogawa, or convert it with abcconvert");
    if (file.toString('latin1', 0, 5) !== 'Ogawa') throw new UserError('it is not an Alembic file');
    if (file.length < HEADER_BYTES) damaged('it has no header');
    if (file[5] !== 0xff) throw new UserError('the program that wrote it did not finish');
    return new Group(file, Number(file.readBigUInt64LE(8)));
  }

  group(index: number): Group {
    return new Group(this.#file, this.#offsetOf(index, false));
  }

  data(index: number): Buffer {
    const offset = this.#offsetOf(index, true);
    return this.#file.subarray(offset + 8, offset + 8 + this.#countAt(offset, 1));
  }

  #offsetOf(index: number, isData: boolean): number {
    if (!(index >= 0 && index < this.size)) damaged('a group lacks an entry');
    const [low, high] = [0, 4].map((half) => this.#file.readUInt32LE(this.#start + 8 * index + half));
    const offset = low + 2 ** 32 * (high % DATA_FLAG);
    if (offset > 0 && high >= DATA_FLAG !== isData) damaged('a group and a block are mixed up');
    return offset;
  }

  /** How many entries of this size follow at an offset. */
  #countAt(offset: number, bytes: number): number {
    if (offset === 0) return 0;
    if (offset < HEADER_BYTES || offset + 8 > this.#file.length) damaged('an offset lies outside the file');
    const count = Number(this.#file.readBigUInt64LE(offset));
    return offset + 8 + count * bytes <= this.#file.length ? count : damaged('a block runs past the end of the file');
  }
}
