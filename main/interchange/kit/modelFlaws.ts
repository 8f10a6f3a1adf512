/** Each says what is wrong, if anything, as words that follow "has". */
import { TRS_SIZE } from '../../../core/model/rig.ts';
import type { ImportedModel, MeshPart, ModelNode, ModelTrack } from './model.ts';

export const MAX_MODEL_NODES = 20_000;
export const MAX_INSTANCES = 2_000_000;

const WIDTHS = { translation: 3, rotation: 4, scale: 3, weight: 1, visible: 1 };

function allFinite(values: ArrayLike<number>): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

export function flawOfPart(part: MeshPart): string | undefined {
  const { mode, positions, colors, indices, moreUvs = [], morphs = [] } = part;
  const vertices = positions.length / 3;
  if (!Number.isInteger(vertices) || (!mode && (indices?.length ?? vertices) % 3 !== 0))
    return 'an incomplete triangle';
  if (![positions, ...morphs.map((morph) => morph.positions)].every(allFinite))
    return 'a point that is not a finite number';
  if (indices?.some((index) => index >= vertices)) return 'a face with a point that does not exist';
  const sizes: [ArrayLike<number> | undefined, number][] = [
    [part.normals, 3],
    [part.tangents, 4],
    [part.joints, 4],
    [part.weights, 4],
    [part.points, 1],
    [colors, colors?.length === 4 * vertices ? 4 : 3],
    ...[part.uvs, ...moreUvs].map((set): [Float32Array | undefined, number] => [set, 2]),
    ...morphs
      .flatMap((morph) => [morph.positions, morph.normals])
      .map((list): [Float32Array | undefined, number] => [list, 3]),
  ];
  return sizes.every(([list, size]) => !list || list.length === vertices * size)
    ? undefined
    : 'vertex lists of different lengths';
}

function flawOfNode({ rest, parts = [], skin, instances, weights = [] }: ModelNode): string | undefined {
  if (![rest, weights, instances ?? [], skin?.inverseBinds ?? []].every(allFinite))
    return 'a transform that is not a finite number';
  if ((instances?.length ?? 0) / TRS_SIZE > MAX_INSTANCES)
    return `more than ${MAX_INSTANCES.toLocaleString('en')} instances`;
  if (!skin) return undefined;
  const whole = parts.every(({ joints, weights }) => weights && joints?.every((joint) => joint < skin.joints.length));
  return whole && skin.inverseBinds.length >= 16 * skin.joints.length
    ? undefined
    : 'a skin with a joint that does not exist';
}

function flawOfTrack(
  { path, times, values, interpolation }: ModelTrack,
  { parts = [] }: ModelNode,
): string | undefined {
  if (!allFinite(times) || !allFinite(values)) return 'a key that is not a finite number';
  for (let key = 1; key < times.length; key++) if (times[key] < times[key - 1]) return 'keys that are out of order';
  const width = values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
  const fits =
    path === 'points'
      ? Number.isInteger(width / 3) && parts.every(({ points }) => points?.every((point) => 3 * point < width))
      : width === WIDTHS[path];
  return fits ? undefined : 'an animation whose times and values do not match';
}

export function flawOfModel({ nodes, clips }: ImportedModel): string | undefined {
  if (nodes.length > MAX_MODEL_NODES) return `more than ${MAX_MODEL_NODES.toLocaleString('en')} joints and parts`;
  const tracks = clips.flatMap((clip) => clip.tracks);
  return [...nodes.map(flawOfNode), ...tracks.map((track) => flawOfTrack(track, nodes[track.node]))].find(Boolean);
}
