/** A take as a clip of whichever models it moves. */
import type { SourceClip } from '../kit/assemble.ts';
import type { ImportContext } from '../kit/importer.ts';
import { trsOf } from '../kit/trs.ts';
import type { Take } from './animation.ts';
import type { Placed } from './hierarchy.ts';
import type { FbxNode } from './nodes.ts';
import { weightsOf } from './shapes.ts';
import { noteShear } from './transforms.ts';

type Tracks = ReturnType<SourceClip['tracksOf']>;

const MOTION = [
  ['translation', 0, 3],
  ['rotation', 3, 7],
  ['scale', 7, 10],
] as const;

const isSame = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((value, at) => Math.abs(value - b[at]) <= 1e-6 * Math.max(1, Math.abs(value)));

/** What never changes gets one key, or none if it is as at `rest`. */
function trackOf(path: Tracks[0]['path'], times: number[], rows: number[][], rest?: readonly number[]): Tracks {
  const still = rows.every((row) => isSame(row, rows[0]));
  if (still && rest && isSame(rows[0], rest)) return [];
  const values = Float32Array.from(still ? rows[0] : rows.flat());
  return [{ path, interpolation: path === 'visible' ? 'step' : 'linear', times: still ? [times[0]] : times, values }];
}

function motionTracks(placed: Placed, rest: readonly number[], take: Take, note: ImportContext['note']): Tracks {
  const times = take.times(placed.motion(take).tracks);
  const matrices = times.map((time) => placed.local(take, time));
  noteShear(matrices, note);
  const poses = matrices.map(trsOf);
  for (let key = 1; key < poses.length; key++) {
    const [before, pose] = [poses[key - 1], poses[key]];
    const quaternion = [3, 4, 5, 6];
    if (quaternion.reduce((dot, at) => dot + before[at] * pose[at], 0) < 0) for (const at of quaternion) pose[at] *= -1;
  }
  return MOTION.flatMap(([path, from, to]) => {
    // A keyed turn counts even if it is that of rest, since the clip may be played on another skeleton.
    const kept = path === 'rotation' && take.keys(placed.model, 'Lcl Rotation');
    const rows = poses.map((pose) => pose.slice(from, to));
    return trackOf(path, times, rows, kept ? undefined : rest.slice(from, to));
  });
}

function weightTracks({ node, channels = [] }: FbxNode, take: Take): Tracks {
  let morphs = 0;
  return channels.flatMap((channel) => {
    const weights = weightsOf(channel, take);
    const times = take.times([weights]);
    const all = times.map((time) => weights.at(time));
    return channel.shapes.flatMap((_, shape) => {
      const morph = morphs++;
      const rows = all.map((row) => [row[shape]]);
      return trackOf('weight', times, rows, [node.weights?.[morph] ?? 0]).map((track) => ({ ...track, morph }));
    });
  });
}

function visibilityTracks(placed: Placed, hidden: boolean, take: Take): Tracks {
  const shown = placed.visibility(take);
  const times = take.times([shown]);
  const rows = times.map((time) => shown.at(time));
  return trackOf('visible', times, rows, [Number(!hidden)]);
}

export function clipOf(take: Take, nodes: FbxNode[], note: ImportContext['note']): SourceClip {
  return {
    name: take.name,
    ...take.range,
    tracksOf(index, motion) {
      const { node, placed } = nodes[index];
      const weights = weightTracks(nodes[index], take);
      if (!motion || !placed) return weights;
      const shown = node.parts ? visibilityTracks(placed, node.hidden === true, take) : [];
      return [...motionTracks(placed, node.rest, take, note), ...weights, ...shown];
    },
  };
}
