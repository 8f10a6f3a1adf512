import { Matrix4, Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { RADIANS } from '../../../core/math/scalar.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import { frameToSeconds, parseFrameRate, type FrameRate } from '../../../core/time/frameRate.ts';
import { setMotion } from '../kit/importedMotion.ts';
import type { ImportedItem, Importer } from '../kit/importer.ts';
import { checkLimit, MAX_ITEMS, MAX_KEYS } from '../kit/validate.ts';
import { numberOnLine } from './numbers.ts';

interface Joint {
  name: string;
  parent?: number;
  offset: Vector3;
  /** The distance from the root along the bones. */
  reach: number;
  channels: { axis: number; turns: boolean; column: number }[];
}

/** A limb that is longer than this is taken to be measured in centimetres. */
const LONGEST_IN_METRES = 5;
const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];

/** The words of a text, read one at a time. */
class Words {
  line = 1;
  readonly #text: string;
  readonly #pattern = /\n|[{}:]|[^\s{}:]+/g;
  #ended = false;

  constructor(text: string) {
    this.#text = text;
  }

  next(): string | undefined {
    while (!this.#ended) {
      const word = this.#pattern.exec(this.#text)?.[0];
      if (word === undefined) this.#ended = true;
      else if (word === '\n') this.line++;
      else if (word.startsWith('#')) this.upTo(/[^\n]*/y);
      else if (word !== ':') return word;
    }
    return undefined;
  }

  upTo(sticky: RegExp): string {
    sticky.lastIndex = this.#pattern.lastIndex;
    const text = sticky.exec(this.#text)?.[0] ?? '';
    this.#pattern.lastIndex += text.length;
    return text.trim();
  }

  number(): number {
    return numberOnLine(this.next(), this.line);
  }

  /** Gives the one of `wanted` that comes next, in any letter case. */
  expect(...wanted: string[]): string {
    const word = this.next();
    const found = wanted.find((option) => option.toLowerCase() === word?.toLowerCase());
    if (found) return found;
    const place = word === undefined ? 'it ends' : `line ${this.line} has ${JSON.stringify(word.slice(0, 40))}`;
    throw new UserError(`${place} where ${wanted.join(' or ')} should be`);
  }
}

const CHANNELS = ['Xposition', 'Yposition', 'Zposition', 'Xrotation', 'Yrotation', 'Zrotation'];

function readHierarchy(words: Words): { joints: Joint[]; columns: number } {
  const joints: Joint[] = [];
  const open: number[] = [];
  let columns = 0;
  words.expect('HIERARCHY');
  for (;;) {
    const parent = open.at(-1);
    const joint = joints[parent ?? -1];
    const word = joint ? words.expect('OFFSET', 'CHANNELS', 'JOINT', 'End', '}') : words.expect('ROOT', 'MOTION');
    if (word === 'MOTION') return { joints, columns };
    if (word === '}') {
      open.pop();
    } else if (word === 'OFFSET') {
      joint.offset.set(words.number(), words.number(), words.number());
      if (joint.parent !== undefined) joint.reach = joints[joint.parent].reach + joint.offset.length();
    } else if (word === 'CHANNELS') {
      for (let count = words.number(); count > 0; count--) {
        const kind = CHANNELS.indexOf(words.expect(...CHANNELS));
        joint.channels.push({ axis: kind % 3, turns: kind >= 3, column: columns++ });
      }
    } else {
      const name = words.upTo(/[^\n{]*/y);
      words.expect('{');
      checkLimit(open.push(joints.length), MAX_NESTING, 'levels of nesting');
      joints.push({
        name: word === 'End' ? `${joint.name} end` : name,
        parent,
        offset: new Vector3(),
        reach: 0,
        channels: [],
      });
      checkLimit(joints.length, MAX_ITEMS, 'joints');
    }
  }
}

/** Frame times are rounded, often to few digits, so a usual rate that fits the digits given is preferred. */
function rateOf(seconds: number): FrameRate | undefined {
  const fps = 1 / seconds;
  if (fps < 1 || fps > 1000) return undefined;
  const decimals = Math.max(3, String(seconds).split('.')[1]?.length ?? 0);
  const whole = Math.round(fps);
  return parseFrameRate(String(Math.abs(1 / whole - seconds) < 0.999 * 10 ** -decimals ? whole : fps));
}

export const bvhImporter: Importer = {
  label: 'BVH motion capture',
  extensions: ['bvh'],
  read(file, context) {
    const words = new Words(file.text());
    const { joints, columns } = readHierarchy(words);
    words.expect('Frames');
    const frames = words.number();
    words.expect('Frame');
    words.expect('Time');
    const frameTime = words.number();
    if (!Number.isInteger(frames) || frames < 0) throw new UserError(`it cannot have ${frames} frames`);
    if (frames > 1 && frameTime <= 0) throw new UserError('its frame time is not above zero');
    checkLimit(frames * Math.max(columns, joints.length, 1), MAX_KEYS, 'keys');
    const values = new Float64Array(frames * columns).map((_, index) => {
      const word = words.next();
      if (word === undefined)
        throw new UserError(`it ends after ${Math.floor(index / columns)} of its ${frames} frames`);
      return numberOnLine(word, words.line);
    });
    if (words.next() !== undefined)
      context.note(`What follows the ${frames} frames that the file announces was left out.`);

    const frameRate = rateOf(frameTime);
    const times = Array.from({ length: Math.max(1, frames) }, (_, frame) =>
      frameRate ? frameToSeconds(frame, frameRate) : frame * frameTime,
    );
    const [matrix, turn, position] = [new Matrix4(), new Matrix4(), new Vector3()];
    const items = joints.map(({ name, parent, offset, channels }, index) => {
      context.progress(index / joints.length);
      const item: ImportedItem = { name, parent, type: 'null' };
      setMotion(item, times, (frame) => {
        matrix.identity();
        position.copy(offset);
        for (const { axis, turns, column } of frames > 0 ? channels : []) {
          const value = values[frame * columns + column];
          if (turns) matrix.multiply(turn.makeRotationAxis(AXES[axis], value * RADIANS));
          // A position channel replaces the offset, as it does in Blender.
          else position.setComponent(axis, value);
        }
        return matrix.setPosition(position).elements;
      });
      return item;
    });
    context.note('The file states no unit. Unless one was given, it was guessed from the size of the skeleton.');
    const metresPerUnit = joints.some(({ reach }) => reach > LONGEST_IN_METRES) ? 0.01 : 1;
    return {
      items,
      metresPerUnit,
      up: 'Y',
      restsUnturned: true,
      frameRate,
      range: { start: 0, end: times[times.length - 1] },
    };
  },
};
