import { KEY_TOLERANCE } from '../../../core/scene/keys.ts';
import { frameAt, frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import type { ImportContext } from '../kit/importer.ts';
import { checkLimit } from '../kit/validate.ts';
import { Curve } from './curve.ts';
import type { FbxDocument, FbxObject } from './document.ts';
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

/** The base layer of the file's current take. */
export class Animation {
  readonly stack: FbxObject | undefined;
  readonly #nodes: Set<FbxObject>;
  readonly #unread: Set<FbxObject>;
  readonly #ticksPerSecond: number;
  readonly #rate: FrameRate;
  readonly #context: ImportContext;
  #samples = 0;

  constructor({ objects, activeStack, ticksPerSecond }: FbxDocument, rate: FrameRate, context: ImportContext) {
    const layersOf = (stack?: FbxObject): FbxObject[][] =>
      (stack?.sources('AnimationLayer') ?? [])
        .map((layer) => layer.sources('AnimationCurveNode').filter(({ links }) => links.length > 0))
        .filter((nodes) => nodes.length > 0);
    const stacks = objects.filter((object) => object.kind === 'AnimationStack' && layersOf(object).length > 0);
    this.stack = stacks.find(({ name }) => name === activeStack) ?? stacks[0];
    const layers = layersOf(this.stack);
    if (stacks.length > 1) context.note(`Of ${stacks.length} takes, only ${JSON.stringify(this.stack.name)} was read.`);
    if (layers.length > 1) context.note('Only the base animation layer was read.');
    this.#nodes = new Set(layers[0]);
    this.#unread = new Set(layers[0]);
    this.#ticksPerSecond = ticksPerSecond;
    this.#rate = rate;
    this.#context = context;
  }

  /** `usual` stands in for a property that the file leaves out, and gives the count of numbers. */
  track(object: FbxObject, name: string, ...usual: number[]): Track {
    const node = object.links.find(({ source, property }) => property === name && this.#nodes.has(source))?.source;
    if (node) this.#unread.delete(node);
    const still = usual.map((value, part) => object.number(name, value, part));
    const curves = usual.map((_, part) => {
      const link = node?.links.find(({ property }) => usual.length === 1 || property === `d|${'XYZ'[part]}`);
      return link && this.#curve(link.source);
    });
    return {
      curves: curves.flatMap((curve) => (curve?.changes ? [curve] : [])),
      at: (time) => curves.map((curve, part) => curve?.at(time) ?? still[part]),
    };
  }

  /** The keys' times and every frame between them, or one time if nothing changes. */
  times(tracks: Track[]): number[] {
    const byTime = (a: number, b: number): number => a - b;
    const times = [...new Set(tracks.flatMap(({ curves }) => curves.flatMap((curve) => [...curve.times])))].sort(
      byTime,
    );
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

  noteUnread(): void {
    for (const { name, links } of this.#unread) {
      if (links.some(({ source }) => this.#curve(source)?.changes))
        this.#context.note(`Animation of ${JSON.stringify(name)} was left out.`);
    }
  }

  #curve({ record }: FbxObject): Curve | undefined {
    const curve = new Curve(record, this.#ticksPerSecond);
    if (curve.usesTcb) this.#context.note('TCB keys were read without their tension, continuity and bias.');
    if (['Pre', 'Post'].some((end) => !HELD.has(childOf(childOf(record, `${end}-Extrapolation`), 'Type')?.values[0])))
      this.#context.note('Curves that repeat or run on now hold their end values.');
    return curve.times.length > 0 ? curve : undefined;
  }
}
