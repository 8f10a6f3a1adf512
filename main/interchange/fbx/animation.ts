import { KEY_TOLERANCE } from '../../../core/scene/keys.ts';
import { frameAt, frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import type { ImportContext } from '../kit/importer.ts';
import { checkLimit } from '../kit/validate.ts';
import { Curve } from './curve.ts';
import type { FbxDocument, FbxObject } from './document.ts';
import { blendOf, layersOf } from './layers.ts';
import { childOf } from './record.ts';

const MAX_SAMPLES = 5_000_000;
/** An extrapolation's type is a letter, which a binary file stores as its code. */
const HELD = new Set<unknown>([undefined, 'C', 67]);

/** A property's numbers over time. */
export interface Track {
  /** Those that change. */
  curves: Curve[];
  at(time: number): number[];
}

/** What a file's takes share: each curve is read once, and their samples count against one limit. */
class Curves {
  readonly #read = new Map<FbxObject, Curve | undefined>();
  readonly #ticksPerSecond: number;
  readonly #rate: FrameRate;
  readonly #note: ImportContext['note'];
  #samples = 0;

  constructor(ticksPerSecond: number, rate: FrameRate, note: ImportContext['note']) {
    this.#ticksPerSecond = ticksPerSecond;
    this.#rate = rate;
    this.#note = note;
  }

  get(object: FbxObject): Curve | undefined {
    if (this.#read.has(object)) return this.#read.get(object);
    const { record } = object;
    const curve = new Curve(record, this.#ticksPerSecond);
    if (curve.usesTcb) this.#note('TCB keys were read without their tension, continuity and bias.');
    if (['Pre', 'Post'].some((end) => !HELD.has(childOf(childOf(record, `${end}-Extrapolation`), 'Type')?.values[0])))
      this.#note('Curves that repeat or run on now hold their end values.');
    return this.#read.set(object, curve.times.length > 0 ? curve : undefined).get(object);
  }

  times(curves: Curve[]): number[] {
    const byTime = (a: number, b: number): number => a - b;
    const times = [...new Set([...new Set(curves)].flatMap((curve) => [...curve.times]))].sort(byTime);
    if (times.length === 0) return [0];
    const [first, last] = [frameAt(times[0], this.#rate), frameAt(times[times.length - 1], this.#rate)];
    checkLimit((this.#samples += last - first), MAX_SAMPLES, 'frames of animation in all');
    const keyed = new Set(times.map((time) => Math.round(time / KEY_TOLERANCE)));
    for (let frame = first + 1; frame <= last; frame++) {
      const time = frameToSeconds(frame, this.#rate);
      const slot = Math.round(time / KEY_TOLERANCE);
      if (![slot - 1, slot, slot + 1].some((near) => keyed.has(near))) times.push(time);
    }
    return times.sort(byTime).filter((time, index) => index === 0 || time - times[index - 1] > KEY_TOLERANCE);
  }
}

/** One of a file's animation stacks, with its layers blended. With no stack, it gives the values at rest. */
export class Take {
  readonly name: string;
  /** Seconds. */
  readonly range: { start: number; end: number } | undefined;
  readonly #curves: Curves;
  readonly #layers: FbxObject[];
  /** For each curve node, the place of its layer. */
  readonly #levels = new Map<FbxObject, number>();
  readonly #unread: Set<FbxObject>;

  constructor(curves: Curves, stack?: FbxObject, ticksPerSecond = 1) {
    const [start, end] = ['LocalStart', 'LocalStop'].map((name) => (stack?.number(name, 0) ?? 0) / ticksPerSecond);
    this.name = stack?.name ?? '';
    this.range = start < end ? { start, end } : undefined;
    this.#curves = curves;
    this.#layers = stack ? layersOf(stack) : [];
    this.#layers.forEach((layer, level) => {
      for (const node of layer.sources('AnimationCurveNode')) this.#levels.set(node, level);
    });
    this.#unread = new Set([...this.#levels.keys()].filter(({ links }) => links.length > 0));
  }

  /** Whether it says anything of an object, with keys or without. */
  touches({ links }: FbxObject): boolean {
    return links.some(({ source }) => this.#levels.has(source));
  }

  /** Whether it has keys for an object, or for one property of it. */
  keys({ links }: FbxObject, name?: string): boolean {
    return links.some(
      ({ source, property }) => (name ?? property) === property && source.links.length > 0 && this.#levels.has(source),
    );
  }

  /** `usual` stands in for a property that the file leaves out, and gives the count of numbers. */
  track(object: FbxObject, name: string, ...usual: number[]): Track {
    const still = usual.map((value, part) => object.number(name, value, part));
    let track: Track = { curves: [], at: () => still };
    const layered = object.links
      .filter(({ source, property }) => property === name && this.#levels.has(source))
      .map(({ source }) => ({ node: source, level: this.#levels.get(source) as number }));
    for (const { node, level } of layered.sort((a, b) => a.level - b.level)) {
      this.#unread.delete(node);
      if (level === 0) track = this.#ownTrack(node, name, still);
      else if (name !== 'Visibility' || node.links.length > 0)
        track = this.#blended(track, this.#ownTrack(node, name, usual), this.#layers[level], object, name);
    }
    return track;
  }

  /** The keys' times and every frame between them, or one time if nothing changes. */
  times(tracks: Track[]): number[] {
    return this.#curves.times(tracks.flatMap(({ curves }) => curves));
  }

  /** The names of the properties that change, but that nothing has asked for. */
  get unread(): string[] {
    const changes = ({ links }: FbxObject): boolean => links.some(({ source }) => this.#curves.get(source)?.changes);
    return [...this.#unread].filter(changes).map(({ name }) => name);
  }

  #ownTrack(node: FbxObject, name: string, usual: number[]): Track {
    const parts = usual.map((value, part) => {
      const channel = `d|${usual.length === 1 ? name : 'XYZ'[part]}`;
      const link = node.links.find(({ property }) => usual.length === 1 || property === channel);
      return { curve: link && this.#curves.get(link.source), still: node.number(channel, value) };
    });
    return {
      curves: parts.flatMap(({ curve }) => (curve?.changes ? [curve] : [])),
      at: (time) => parts.map(({ curve, still }) => curve?.at(time) ?? still),
    };
  }

  #blended(below: Track, own: Track, layer: FbxObject, object: FbxObject, name: string): Track {
    const node = layer.links.find(({ property }) => property === 'Weight')?.source;
    const percent = [layer.number('Weight', 100)];
    const weight = node ? this.#ownTrack(node, 'Weight', percent) : { curves: [], at: () => percent };
    if (node) this.#unread.delete(node);
    const blend = blendOf(layer, object, name);
    return {
      curves: [below, own, weight].flatMap(({ curves }) => curves),
      at: (time) => blend(below.at(time), own.at(time), weight.at(time)[0] / 100),
    };
  }
}

export interface Takes {
  /** Those with any keys. The current one is first. */
  all: Take[];
  rest: Take;
  /** The file names a current take. Blender names none, and writes a take for each action of each object. */
  hasCurrent: boolean;
}

export function readTakes(document: FbxDocument, rate: FrameRate, note: ImportContext['note']): Takes {
  const curves = new Curves(document.ticksPerSecond, rate, note);
  const hasKeys = (layer: FbxObject): boolean => layer.sources('AnimationCurveNode').some(({ links }) => links.length);
  const stacks = document.objects.filter(
    (object) => object.kind === 'AnimationStack' && layersOf(object).some(hasKeys),
  );
  // Blender tries every action on every object. An object's own is usually named after it.
  const rank = ({ name }: FbxObject): number =>
    name === document.activeStack ? 0 : name.split('|')[1] === `${name.split('|')[0]}Action` ? 1 : 2;
  stacks.sort((a, b) => rank(a) - rank(b));
  return {
    all: stacks.map((stack) => new Take(curves, stack, document.ticksPerSecond)),
    rest: new Take(curves),
    hasCurrent: stacks.length > 0 && stacks[0].name === document.activeStack,
  };
}
