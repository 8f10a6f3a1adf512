import type { FrameRate } from '../../../core/time/frameRate.ts';
import { branch, leaf, type Field, type OutRecord } from './binaryWriter.ts';
import { NAME_SEPARATOR, TICKS_PER_SECOND } from './format.ts';

const LINEAR_KEY = 24_836;
/** Flat tangents with the usual weights, which are two 16-bit numbers kept in a float's bits. */
const KEY_DATA = new Float32Array(Int32Array.of(0, 0, 218_434_821, 0).buffer);
const CLASSES: Record<string, string> = {
  AnimationStack: 'AnimStack',
  AnimationLayer: 'AnimLayer',
  AnimationCurveNode: 'AnimCurveNode',
  AnimationCurve: 'AnimCurve',
};

const doubles = (values: number[]): Field[] => values.map((double) => ({ double }));

/** The `P` records of each type of property. */
export const property = {
  int: (name: string, value: number) => leaf('P', name, 'int', 'Integer', '', value),
  enum: (name: string, value: number) => leaf('P', name, 'enum', '', '', value),
  bool: (name: string, value: boolean) => leaf('P', name, 'bool', '', '', Number(value)),
  double: (name: string, double: number) => leaf('P', name, 'double', 'Number', '', { double }),
  vector: (name: string, values: number[]) => leaf('P', name, 'Vector3D', 'Vector', '', ...doubles(values)),
  time: (name: string, ticks: bigint) => leaf('P', name, 'KTime', 'Time', '', ticks),
  text: (name: string, text: string) => leaf('P', name, 'KString', '', '', text),
};

/** Marks a keyed property as one that FBX itself does not define. */
export const asUsers = (record: OutRecord): OutRecord => ({ ...record, fields: record.fields.with(3, 'A+U') });

export const properties = (list: OutRecord[]): OutRecord => branch('Properties70', [], list);

/** The nearest tick. */
function ticksOf(frame: number, { numerator, denominator }: FrameRate): bigint {
  const twice = (2n * BigInt(frame) * BigInt(denominator) * BigInt(TICKS_PER_SECOND)) / BigInt(numerator);
  return (twice + (frame < 0 ? -1n : 1n)) / 2n;
}

/** Collects a file's objects and connections, with one stack and one layer of animation. */
export class ObjectWriter {
  readonly objects: OutRecord[] = [];
  readonly connections: OutRecord[] = [];
  readonly start: bigint;
  readonly stop: bigint;
  readonly #times: BigInt64Array;
  readonly #layer: bigint;
  #lastId = 1_000_000n;

  constructor(take: string, frames: number[], rate: FrameRate) {
    this.#times = BigInt64Array.from(frames, (frame) => ticksOf(frame, rate));
    this.start = this.#times[0];
    this.stop = this.#times[frames.length - 1];
    const span = ['Local', 'Reference'].flatMap((kind) => [
      property.time(`${kind}Start`, this.start),
      property.time(`${kind}Stop`, this.stop),
    ]);
    const stack = this.add(this.newId(), 'AnimationStack', take, '', [properties(span)]);
    this.#layer = this.add(this.newId(), 'AnimationLayer', 'BaseLayer', '', []);
    this.connect(this.#layer, stack);
  }

  newId(): bigint {
    return ++this.#lastId;
  }

  add(id: bigint, kind: string, name: string, subtype: string, children: OutRecord[]): bigint {
    const fullName = name.replaceAll('\0', ' ') + NAME_SEPARATOR + (CLASSES[kind] ?? kind);
    this.objects.push(branch(kind, [id, fullName, subtype], children));
    return id;
  }

  connect(child: bigint, parent: bigint, to?: string): void {
    this.connections.push(to ? leaf('C', 'OP', child, parent, to) : leaf('C', 'OO', child, parent));
  }

  /** Keys a property of one or three numbers on the frames that are kept, and gives its `P` record. */
  animate(
    owner: bigint,
    name: string,
    type: string,
    valuesAt: (index: number) => number[],
    kept = [...this.#times.keys()],
  ): OutRecord {
    const rows = kept.map((index) => valuesAt(index));
    const times = BigInt64Array.from(kept, (index) => this.#times[index]);
    const parts = (rows[0].length === 1 ? [name] : [...'XYZ']).map((part) => `d|${part}`);
    const defaults = parts.map((part, at) => leaf('P', part, 'Number', '', 'A', { double: rows[0][at] }));
    const label = name.startsWith('Lcl ') ? name[4] : name;
    const node = this.add(this.newId(), 'AnimationCurveNode', label, '', [properties(defaults)]);
    this.connect(node, this.#layer);
    this.connect(node, owner, name);
    parts.forEach((part, at) => {
      const curve = this.add(this.newId(), 'AnimationCurve', '', '', [
        leaf('Default', { double: rows[0][at] }),
        leaf('KeyVer', 4008),
        leaf('KeyTime', times),
        leaf(
          'KeyValueFloat',
          Float32Array.from(rows, (row) => row[at]),
        ),
        leaf('KeyAttrFlags', Int32Array.of(LINEAR_KEY)),
        leaf('KeyAttrDataFloat', KEY_DATA),
        leaf('KeyAttrRefCount', Int32Array.of(rows.length)),
      ]);
      this.connect(curve, node, part);
    });
    return leaf('P', name, type, '', 'A+', ...doubles(rows[0]));
  }
}
