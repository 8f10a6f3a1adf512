import { UserError } from '../base/errors.ts';
import { hpbNearest, newQuat, quatFromHpb } from '../math/rotation.ts';
import type { Project, Take } from '../project/project.ts';
import { TraitChannels } from '../project/traitChannels.ts';
import { ownValues, typeOf, type Item } from '../scene/item.ts';
import { KEY_TOLERANCE, sealedKeys, type Key } from '../scene/keys.ts';
import { frameAt, frameToSeconds } from '../time/frameRate.ts';
import type { ChunkSource } from './chunkSource.ts';
import { reduceAngles, reducePositions, type Tolerance } from './reduce.ts';
import { TakeReader } from './takeReader.ts';

/** Nearly an hour at 30 fps. */
export const MAX_BAKED_FRAMES = 100_000;
/** A channel that changes by no more than this has only the noise of arithmetic. */
const STILL = 1e-9;

/** A linear key on every frame of a take, by the name of each channel that it drives. Angles are unwrapped. */
export function bakeKeys(
  project: Project,
  source: ChunkSource,
  take: Take & { recording: number },
): Map<string, Key[]> {
  const { frameRate } = project.scene;
  const trait = project.traits[take.trait];
  const item = project.items[trait.item];
  const channels = new TraitChannels(item, trait.channel);
  const driven = channels.maskOf(take.driven);
  const [first, last] = [frameAt(take.start, frameRate), -frameAt(-take.end, frameRate)];
  if (last - first >= MAX_BAKED_FRAMES) throw new UserError(`A bake takes at most ${MAX_BAKED_FRAMES} frames.`);

  const reader = new TakeReader(source, take, channels.inputs);
  const value = new Float64Array(channels.channels.length);
  const rotation = channels.inputs.find((input) => input.type === 'rotation')?.offset;
  const turn = newQuat();
  const baked = channels.itemIndices(driven).map((index) => ({ index, keys: [] as Key[] }));
  let previous: Float64Array | undefined;
  for (let frame = first; frame <= last; frame++) {
    const time = frameToSeconds(frame, frameRate) + 0;
    reader.read(value, time);
    if (rotation !== undefined && previous) {
      quatFromHpb(turn, value, rotation);
      value.set(previous.subarray(rotation, rotation + 3), rotation);
      hpbNearest(value, rotation, turn);
    }
    previous = value.slice();
    const values = Float64Array.from(ownValues(item, time));
    channels.write(values, value, driven);
    for (const { index, keys } of baked) keys.push({ time, value: values[index], span: 'linear' });
  }
  return new Map(baked.map(({ index, keys }) => [typeOf(item).channels[index].name, keys]));
}

/** Thins baked positions and rotations. The three channels of each keep the same frames. */
export function reduceBaked(baked: Map<string, Key[]>, { millimetres, degrees }: Tolerance): Map<string, Key[]> {
  const reduced = new Map(baked);
  for (const [group, reduce, tolerance] of [
    ['Position.', reducePositions, millimetres],
    ['Rotation.', reduceAngles, degrees],
  ] as const) {
    const parts = [...baked].filter(([name]) => name.startsWith(group));
    if (tolerance === undefined || parts.length === 0) continue;
    const times = parts[0][1].map(({ time }) => time);
    const kept = reduce(
      times,
      times.flatMap((_, frame) => parts.map(([, keys]) => keys[frame].value)),
      tolerance,
    );
    for (const [name, keys] of parts)
      reduced.set(
        name,
        kept.map((frame) => keys[frame]),
      );
  }
  return reduced;
}

/**
 * Puts keys in place of those in their range, and gives how many it put. Keys outside it stay. A channel that does not change
 * gets a plain value, or just the range's ends if it has other keys. `item` is a draft, and `before` what it was.
 */
export function replaceKeys(item: Item, before: Item, channel: string, baked: Key[]): number {
  const isStill = baked.every(({ value }) => Math.abs(value - baked[0].value) <= STILL);
  const keys = isStill && baked.length > 2 ? [baked[0], baked[baked.length - 1]] : baked;
  const old = before.envelopes[channel];
  const [start, end] = [keys[0].time - KEY_TOLERANCE, keys[keys.length - 1].time + KEY_TOLERANCE];
  const [earlier, later] = [(key: Key) => key.time < start, (key: Key) => key.time > end];
  const covered = !old || !(earlier(old.keys[0]) || later(old.keys[old.keys.length - 1]));
  if (isStill && covered) {
    item.values[channel] = keys[0].value;
    delete item.envelopes[channel];
    return 0;
  }
  const all = covered ? keys : [...old.keys].filter(earlier).concat(keys, [...old.keys].filter(later));
  item.envelopes[channel] = {
    ...(old ?? { before: 'constant', after: 'constant' }),
    keys: sealedKeys(all),
  };
  return keys.length;
}
