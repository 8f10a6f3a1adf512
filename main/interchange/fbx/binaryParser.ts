import { inflateSync } from 'node:zlib';
import { UserError } from '../../../core/base/errors.ts';
import { Decoding } from '../kit/decoding.ts';
import type { SourceFile } from '../kit/importer.ts';
import { checkLimit } from '../kit/validate.ts';
import { MAGIC } from './format.ts';
import { checkVersion, MAX_DEPTH, MAX_RECORDS, type FbxRecord, type Value } from './record.ts';

const MAX_UNPACKED_MB = 2000;
const ELEMENT_BYTES: Record<string, number | undefined> = { b: 1, c: 1, i: 4, f: 4, l: 8, d: 8 };

type Decode = SourceFile['decode'];

class BinaryParser {
  readonly #bytes: Buffer;
  /** From version 7.5 a record's counts have 64 bits. */
  readonly #wide: boolean;
  readonly #decode: Decode;
  #at = MAGIC.length;
  #records = 0;
  #unpacked = 0;

  constructor(bytes: Uint8Array, decode: Decode) {
    this.#decode = decode;
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const version = this.#word();
    checkVersion(version);
    this.#wide = version >= 7500;
  }

  /** Reads up to `end` or the mark that ends a list. The top level has only the mark. */
  list(end: number, depth: number): FbxRecord[] {
    checkLimit(depth, MAX_DEPTH, 'levels of nesting');
    const records: FbxRecord[] = [];
    while (this.#at < end) {
      const [recordEnd, count] = [this.#count(), this.#count(), this.#count()];
      const name = this.#take(this.#take(1)[0]).toString('latin1');
      if (recordEnd === 0) break;
      checkLimit((this.#records += 1 + count / 8), MAX_RECORDS, 'records');
      const values: Value[] = [];
      while (values.length < count) values.push(this.#value());
      if (recordEnd < this.#at || recordEnd > end) throw this.#damaged();
      records.push({ name, values, children: this.list(recordEnd, depth + 1) });
      this.#at = recordEnd;
    }
    return records;
  }

  #damaged(): UserError {
    return new UserError(`it is damaged near byte ${this.#at}`);
  }

  #take(length: number): Buffer {
    if (this.#at + length > this.#bytes.length) throw new UserError('it is cut short');
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  #word(): number {
    return this.#take(4).readUInt32LE();
  }

  #count(): number {
    return this.#wide ? Number(this.#take(8).readBigUInt64LE()) : this.#word();
  }

  #value(): Value {
    const code = String.fromCharCode(this.#take(1)[0]);
    switch (code) {
      case 'B':
      case 'C':
      case 'Z':
        return this.#take(1)[0];
      case 'Y':
        return this.#take(2).readInt16LE();
      case 'I':
        return this.#take(4).readInt32LE();
      case 'L':
        return this.#take(8).readBigInt64LE();
      case 'F':
        return this.#take(4).readFloatLE();
      case 'D':
        return this.#take(8).readDoubleLE();
      case 'S':
        return this.#decode(this.#take(this.#word()));
      case 'R':
        return this.#take(this.#word());
      default:
        return this.#array(code);
    }
  }

  #array(code: string): Value {
    const elementBytes = ELEMENT_BYTES[code];
    if (!elementBytes) throw this.#damaged();
    const [size, packed] = [this.#word() * elementBytes, this.#word()];
    let data = this.#take(this.#word());
    checkLimit((this.#unpacked += size) / 2 ** 20, MAX_UNPACKED_MB, 'MB of unpacked numbers');
    try {
      if (packed) data = inflateSync(data, { maxOutputLength: size + 1 });
    } catch {
      throw this.#damaged();
    }
    if (data.length !== size) throw this.#damaged();
    const { buffer } = new Uint8Array(data);
    if (code === 'l') return Float64Array.from(new BigInt64Array(buffer), Number);
    if (code === 'd') return new Float64Array(buffer);
    if (code === 'f') return new Float32Array(buffer);
    return code === 'i' ? new Int32Array(buffer) : Int32Array.from(data);
  }
}

export function parseBinary(bytes: Uint8Array, decode: Decode = new Decoding().name): FbxRecord {
  return { name: '', values: [], children: new BinaryParser(bytes, decode).list(Infinity, 0) };
}
