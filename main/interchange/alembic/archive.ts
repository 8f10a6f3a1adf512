/** Alembic's objects and their sampled properties. Each is read when it is asked for. */
import type { SourceFile } from '../kit/importer.ts';
import { Cursor, damaged, Group } from './ogawa.ts';

export type Metadata = Record<string, string | undefined>;

interface Sampling {
  period: number;
  times: number[];
}

/** What the properties of a file share. */
interface Tables {
  metadata: Metadata[];
  samplings: Sampling[];
  decode: SourceFile['decode'];
}

const HASH_BYTES = 16;
const INLINE = 255;
/** A period beyond this says that the times are simply listed. */
const LISTED = 1e300;
const HALF = 9;
/** By the format's number for each type. Text follows them. */
const LISTS = [
  ...[Uint8Array, Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array],
  ...[BigUint64Array, BigInt64Array, Uint16Array, Float32Array, Float64Array],
];

function metadataOf(text: string): Metadata {
  return Object.fromEntries(
    text.split(';').map((entry) => [entry.split('=', 1)[0], entry.slice(entry.indexOf('=') + 1)]),
  );
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits >> 15 ? -1 : 1) * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

/** A scalar or an array. */
export class Property {
  /** Of one element. */
  readonly width: number;
  readonly #group: Group;
  readonly #type: number;
  /** An array has a block of dimensions after each of values. */
  readonly #stride: number;
  readonly #count: number;
  /** The first and the last sample that differ from the one before, or 0. */
  readonly #changes: [number, number];
  readonly #sampling: Sampling;
  readonly #decode: Tables['decode'];
  #timeline?: { times: number[]; places: number[] };

  constructor(group: Group, flags: number, number: () => number, { samplings, decode }: Tables) {
    this.#decode = decode;
    this.#group = group;
    this.#type = (flags >> 4) & 15;
    this.#stride = flags & 2 ? 2 : 1;
    this.width = (flags >> 12) & 255;
    this.#count = number();
    this.#changes = flags & 0x200 ? [number(), number()] : flags & 0x800 ? [0, 0] : [1, this.#count - 1];
    this.#sampling = samplings.at(flags & 0x100 ? number() : 0) ?? damaged('a time sampling is missing');
  }

  /** Rising seconds. There is one if it never changes, and a long hold has only its ends. */
  get times(): number[] {
    return (this.#timeline ??= this.#readTimeline()).times;
  }

  /** The last sample at or before a time, or else the first. Empty if it has none. */
  numbersAt(seconds = -Infinity): ArrayLike<number> {
    const bytes = this.#bytesAt(seconds);
    const List = LISTS.at(this.#type);
    if (!List) return [];
    if (bytes.length % List.BYTES_PER_ELEMENT !== 0) damaged('a sample ends within a number');
    const list = new List(new Uint8Array(bytes).buffer);
    if (list instanceof BigInt64Array || list instanceof BigUint64Array)
      return Array.from(list as Iterable<bigint>, Number);
    return this.#type === HALF ? Float32Array.from(list, fromHalf) : list;
  }

  texts(): string[] {
    return this.#decode(this.#bytesAt(-Infinity)).split('\0');
  }

  #bytesAt(seconds: number): Buffer {
    if (this.#count === 0) return Buffer.alloc(0);
    const { times, places } = (this.#timeline ??= this.#readTimeline());
    let [low, high] = [0, times.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] <= seconds + 1e-6) low = middle;
      else high = middle;
    }
    return this.#group.data(this.#stride * places[low]).subarray(HASH_BYTES);
  }

  #readTimeline(): { times: number[]; places: number[] } {
    const [first, last] = this.#changes;
    const changed = first > 0 && last >= first ? last - first + 1 : 0;
    if (changed > 0 && (last >= this.#count || (changed + 1) * this.#stride > this.#group.size))
      damaged('a property has fewer samples than it says');
    const between = Array.from({ length: changed }, (_, at) => first + at);
    const samples = changed > 0 ? [...new Set([0, first - 1, ...between, this.#count - 1])] : [0];
    const { period, times: cycle } = this.#sampling;
    const times = samples.map((sample) =>
      period > LISTED ? cycle[sample] : cycle[sample % cycle.length] + Math.floor(sample / cycle.length) * period,
    );
    if (!times.every((time, at) => Math.abs(time) < 1e9 && !(time <= times[at - 1])))
      damaged("a property's times do not rise");
    return { times, places: samples.map((sample) => (sample < first ? 0 : Math.min(changed, sample - first + 1))) };
  }
}

export class Compound {
  readonly entries = new Map<string, { metadata: Metadata; group: Group; property?: Property }>();
  readonly #tables: Tables;

  constructor(group: Group | undefined, tables: Tables) {
    this.#tables = tables;
    if (!group?.size) return;
    const headers = new Cursor(group.data(group.size - 1));
    for (let index = 0; !headers.done; index++) {
      const flags = headers.whole(4);
      const size = [1, 2, 4].at((flags >> 2) & 3) ?? damaged("a property's header has no such size");
      const own = group.group(index);
      const property = flags & 3 ? new Property(own, flags, () => headers.whole(size), tables) : undefined;
      const [name, listed] = [headers.text(size), (flags >> 20) & 255];
      const metadata = listed === INLINE ? metadataOf(headers.text(size)) : (tables.metadata[listed] ?? {});
      this.entries.set(name, { metadata, group: own, property });
    }
  }

  property(name: string): Property | undefined {
    return this.entries.get(name)?.property;
  }

  /** Empty if there is none. */
  compound(name: string): Compound {
    const entry = this.entries.get(name);
    return new Compound(entry?.property ? undefined : entry?.group, this.#tables);
  }
}

export class AbcObject {
  readonly name: string;
  readonly metadata: Metadata;
  readonly #group: Group;
  readonly #tables: Tables;
  #children?: AbcObject[];

  constructor(name: string, metadata: Metadata, group: Group, tables: Tables) {
    this.name = name;
    this.metadata = metadata;
    this.#group = group;
    this.#tables = tables;
  }

  /** Such as `Xform` or `PolyMesh`, and empty for an object that has no schema. */
  get kind(): string {
    return this.metadata.schema?.replace(/^AbcGeom_|_v\d+$/g, '') ?? '';
  }

  get properties(): Compound {
    return new Compound(this.#group.size > 0 ? this.#group.group(0) : undefined, this.#tables);
  }

  get children(): AbcObject[] {
    if (this.#children) return this.#children;
    const [group, children] = [this.#group, [] as AbcObject[]];
    const headers = new Cursor(
      group.size > 1 ? group.data(group.size - 1).subarray(0, -2 * HASH_BYTES) : Buffer.alloc(0),
    );
    while (!headers.done) {
      const [name, listed] = [this.#tables.decode(headers.take(headers.whole(4))), headers.whole(1)];
      const metadata = listed === INLINE ? metadataOf(headers.text(4)) : (this.#tables.metadata[listed] ?? {});
      children.push(new AbcObject(name, metadata, group.group(children.length + 1), this.#tables));
    }
    return (this.#children = children);
  }
}

/** The top object, whose metadata is the archive's. */
export function openArchive({ bytes, decode }: SourceFile): AbcObject {
  const root = Group.rootOf(bytes);
  const tables: Tables = { metadata: [{}], samplings: [], decode };
  for (const list = new Cursor(root.data(4)); !list.done;) {
    list.whole(4);
    const period = list.double();
    const times = list.take(8 * list.whole(4));
    tables.samplings.push({
      period,
      times: Array.from({ length: times.length / 8 }, (_, at) => times.readDoubleLE(8 * at)),
    });
  }
  for (const list = new Cursor(root.data(5)); !list.done && tables.metadata.length < INLINE;)
    tables.metadata.push(metadataOf(list.text(1)));
  return new AbcObject('', metadataOf(root.data(3).toString()), root.group(2), tables);
}
