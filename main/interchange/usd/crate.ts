/** three's decoder of binary USD, with the kinds of value that it misreads or passes over. */
import { USDCParser, type ValueRep } from 'three/addons/loaders/usd/USDCParser.js';
import type { Reference } from './prim.ts';

type Kind = 'byte' | 'int' | 'long' | 'half' | 'float' | 'double';

const BYTES: Record<Kind, number> = { byte: 1, half: 2, int: 4, float: 4, long: 8, double: 8 };
/** The format's numbers for its types. */
const TYPE = {
  ...{ int: 3, string: 10, token: 11, asset: 12, firstVector: 19, dictionary: 31, references: 35, payload: 47 },
  ...{ layerOffsets: 49, strings: 50, block: 51, payloads: 55, timeCode: 56 },
};
/** What the types from 1 on are made of. The gap is for text. */
const NUMERIC: ([Kind, number] | undefined)[] = [
  undefined,
  ...(['byte', 'byte', 'int', 'int', 'long', 'long', 'half', 'float', 'double'] as const).map(
    (kind): [Kind, number] => [kind, 1],
  ),
  ...[undefined, undefined, undefined],
  ...[4, 9, 16].map((width): [Kind, number] => ['double', width]),
  ...(['double', 'float', 'half'] as const).map((kind): [Kind, number] => [kind, 4]),
  ...[2, 3, 4].flatMap((width) =>
    (['double', 'float', 'half', 'int'] as const).map((kind): [Kind, number] => [kind, width]),
  ),
];
/** Those of the rest that three reads rightly: lists of paths, tokens and times, and the choice of variants. */
const LEFT_TO_THREE = new Set([TYPE.token, TYPE.asset, 34, 40, 41, 45, 48]);
/** A number takes at least two bits before LZ4, which packs 255 to 1 at best. */
const MOST_PER_BYTE = 1024;

/** One block of LZ4, after the byte that says that there is only one. */
function unpackLz4(packed: Uint8Array, most: number): DataView {
  const bytes = new Uint8Array(most);
  let [from, to] = [1, 0];
  const length = (short: number): number => {
    let whole = short;
    for (let more = short === 15 ? 255 : 0; more === 255; whole += more) more = packed[from++];
    return whole;
  };
  while (from < packed.length) {
    const token = packed[from++];
    for (let left = length(token >> 4); left > 0 && to < most; left--) bytes[to++] = packed[from++];
    const back = packed[from++] | (packed[from++] << 8);
    if (from > packed.length) break;
    for (let left = length(token & 15) + 4; left > 0 && to < most; left--, to++) bytes[to] = bytes[to - back];
  }
  return new DataView(bytes.buffer);
}

/** Differences from the number before: the commonest, then two bits for each that give its size, then the others. */
function unpackLongs(packed: Uint8Array, count: number): number[] {
  let at = 8 + Math.ceil(count / 4);
  const view = unpackLz4(packed, at + 8 * count);
  let value = 0;
  return Array.from({ length: count }, (_, index) => {
    const code = (view.getUint8(8 + (index >> 2)) >> (2 * (index & 3))) & 3;
    if (code === 1) value += view.getInt16(at, true);
    else if (code === 2) value += view.getInt32(at, true);
    else value += Number(view.getBigInt64(code ? at : 0, true));
    at += code && 2 ** code;
    return value;
  });
}

export class CrateParser extends USDCParser {
  /** Equal values are stored once, and stay one object. */
  readonly #values = new Map<string, unknown>();

  protected override _readTOC(): void {
    super._readTOC();
    for (const { start } of Object.values(this.sections)) {
      this.reader.offset = start;
      this.#checked(this.reader.readUint64(), 16);
    }
  }

  protected override _readValue(rep: ValueRep): unknown {
    const key = `${rep.hi} ${rep.lo}`;
    if (!this.#values.has(key)) this.#values.set(key, super._readValue(rep));
    return this.#values.get(key);
  }

  protected override _readInlinedValue(rep: ValueRep): unknown {
    const { typeEnum: type, lo } = rep;
    const [kind, width = 0] = NUMERIC[type] ?? [];
    if (type === TYPE.block) return null;
    if (type === TYPE.int || kind === 'long') return lo | 0;
    if (kind === 'half' && width === 1) return this._halfToFloat(lo & 0xffff);
    // A vector of small whole numbers has a byte for each. Two halves fit as they are.
    if (kind && type >= TYPE.firstVector && !(kind === 'half' && width === 2))
      return Array.from({ length: width }, (_, part) => (lo << (24 - 8 * part)) >> 24);
    return super._readInlinedValue(rep);
  }

  protected override _readScalarValue(type: number): unknown {
    const [kind, width = 1] = NUMERIC[type] ?? (type === TYPE.timeCode ? ['double' as const] : []);
    if (kind) return width > 1 ? Array.from(this.#numbers(kind, width)) : this.#numbers(kind, 1)[0];
    if (type === TYPE.string) return this.#string();
    if (type === TYPE.strings) return this.#list(() => this.#string());
    if (type === TYPE.layerOffsets) return this.#list(() => this.#timing());
    if (type === TYPE.payload) return [this.#arc(false)];
    if (type === TYPE.references || type === TYPE.payloads) return this.#arcs(type === TYPE.references);
    if (type === TYPE.dictionary) return {};
    return LEFT_TO_THREE.has(type) ? super._readScalarValue(type) : null;
  }

  protected override _readArrayValue({ typeEnum: type, isCompressed }: ValueRep): unknown {
    const { reader, version } = this;
    if (version.minor < 5) reader.readUint32();
    const count = this.#checked(
      version.minor < 7 ? reader.readUint32() : reader.readUint64(),
      isCompressed ? MOST_PER_BYTE : 1,
    );
    const [kind, width = 1] = NUMERIC[type] ?? [];
    if (kind) return isCompressed && count > 0 ? this.#packed(kind, count) : this.#numbers(kind, count * width);
    if (type === TYPE.token) return Array.from({ length: count }, () => this.tokens[reader.readUint32()]);
    return type === TYPE.string || type === TYPE.asset ? Array.from({ length: count }, () => this.#string()) : [];
  }

  #checked(count: number, perByte = 1): number {
    if (count > perByte * this.buffer.byteLength) throw new RangeError('a list is longer than the file');
    return count;
  }

  #numbers(kind: Kind, count: number): ArrayLike<number> {
    const { buffer } = this.reader.readBytes(count * BYTES[kind]).slice();
    if (kind === 'half') return Float32Array.from(new Uint16Array(buffer), (bits) => this._halfToFloat(bits));
    if (kind === 'long') return Array.from(new BigInt64Array(buffer), Number);
    return new { byte: Uint8Array, int: Int32Array, float: Float32Array, double: Float64Array }[kind](buffer);
  }

  /** Fractions are packed as whole numbers, or as places in a table. */
  #packed(kind: Kind, count: number): ArrayLike<number> {
    const { reader } = this;
    if (kind === 'long') return unpackLongs(reader.readBytes(reader.readUint64()), count);
    const tabled = kind !== 'int' && String.fromCharCode(reader.readUint8()) === 't';
    const table = tabled ? this.#numbers(kind, reader.readUint32()) : undefined;
    const whole = this._readCompressedArray(TYPE.int, count);
    return table ? Float64Array.from(whole, (place) => table[place]) : whole;
  }

  #list<T>(entry: () => T): T[] {
    return Array.from({ length: this.#checked(this.reader.readUint64()) }, entry);
  }

  #string(): string {
    return this.tokens[this.strings[this.reader.readUint32()]] ?? '';
  }

  #timing(): Pick<Reference, 'offset' | 'scale'> {
    return { offset: this.reader.readFloat64(), scale: this.reader.readFloat64() };
  }

  #arc(isReference: boolean): Reference {
    const { reader } = this;
    const arc = { asset: this.#string(), path: this.paths[reader.readUint32()] ?? '' };
    const timing = isReference || this.version.minor >= 8 ? this.#timing() : {};
    // Its custom data: each entry has a name, and says how far on its last eight bytes are.
    if (isReference)
      this.#list(() => {
        const from = (reader.offset += 4);
        reader.offset = from + reader.readInt64() + 8;
      });
    return { ...arc, ...timing };
  }

  /** Flags say which lists follow: the explicit, the added, the prepended and the appended. */
  #arcs(areReferences: boolean): Reference[] {
    const flags = this.reader.readUint8();
    const [explicit, added, prepended, appended] = [2, 4, 32, 64].map((flag) =>
      flags & flag ? this.#list(() => this.#arc(areReferences)) : [],
    );
    return [...prepended, ...explicit, ...added, ...appended];
  }
}
