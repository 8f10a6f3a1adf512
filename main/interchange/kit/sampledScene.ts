/** Makes items of a scene whose animation is baked into samples, as USD's and Alembic's is. */
import type { Matrix4 } from 'three';
import { assembleItems, type SourceClip } from './assemble.ts';
import type { SourceNode } from './characters.ts';
import { setMotion } from './importedMotion.ts';
import type { ImportContext, ImportedItem } from './importer.ts';
import type { ImportedModel, ModelClip, ModelTrack } from './model.ts';
import { trsOf } from './trs.ts';

export type NodeTrack = Omit<ModelTrack, 'node'>;

export interface Motion {
  /** Rising seconds, and at least one. */
  times: number[];
  matrixAt(index: number): Matrix4;
}

/** Each holds until the next, and the first from the beginning. */
export type Showing = [seconds: number, shown: boolean][];
export const ALWAYS: Showing = [[0, true]];

export interface SampledNode extends Pick<SourceNode, 'name' | 'parent' | 'parts' | 'skin' | 'weights'> {
  motion: Motion;
  /** With that of all above it. */
  showing: Showing;
  /** For a joint, whose motion need not start from its rest. */
  rest?: Matrix4;
  /** Of its weights and points. */
  tracks?: NodeTrack[];
  /** Its tracks in clips that the file holds but does not play. */
  spareClips?: Map<string, NodeTrack[]>;
  /** What makes it a camera or a light. */
  item?: ImportedItem;
  /** In place of `parts`, where one node cannot hold its geometry. */
  model?: ImportedModel;
}

/** A switch is made this much early, so that rounding never puts it after its frame. */
const EARLY = 2e-4;

/** Shown where both are. */
export function bothShowing(a: Showing, b: Showing): Showing {
  const lists = [a, b].filter((list) => list.length > 1);
  if (lists.length === 0) return [[0, a[0][1] && b[0][1]]];
  const states = [a[0][1], b[0][1]];
  const switches = [a, b].flatMap((list, side) =>
    list.length > 1 ? list.map(([time, shown]) => ({ time, shown, side })) : [],
  );
  const merged = new Map<number, boolean>();
  for (const { time, shown, side } of switches.sort((first, second) => first.time - second.time)) {
    states[side] = shown;
    merged.set(time, states[0] && states[1]);
  }
  return [...merged].filter(([, shown], index, all) => index === 0 || shown !== all[index - 1][1]);
}

export function showingTrack(showing: Showing): NodeTrack {
  const times = showing.map(([time], index) => (index ? Math.max(showing[index - 1][0], time - EARLY) : time));
  return { path: 'visible', interpolation: 'step', times, values: Float32Array.from(showing, ([, shown]) => +shown) };
}

export function motionTracks(motion: Motion): NodeTrack[] {
  const { times } = motion;
  const poses = times.map((_, index) => trsOf(motion.matrixAt(index)));
  const track = (path: NodeTrack['path'], from: number, to: number): NodeTrack => {
    const values = Float32Array.from(poses.flatMap((pose) => pose.slice(from, to)));
    return { path, interpolation: 'linear', times, values };
  };
  return [track('translation', 0, 3), track('rotation', 3, 7), track('scale', 7, 10)];
}

function itemOf(node: SampledNode, note: ImportContext['note']): ImportedItem {
  const { name, motion, showing, model, parts } = node;
  const item: ImportedItem = node.item ?? { name, type: model ? 'model' : 'null', model };
  setMotion(item, motion.times, (index) => motion.matrixAt(index).elements);
  item.visible = showing.some(([, shown]) => shown);
  if (showing.length < 2) return item;
  if (node.item) note('Cameras and lights whose visibility is animated stay visible.');
  if (!model && !parts?.length) return item;
  const { times, values } = showingTrack(showing);
  const keys = Array.from(times, (time, index) => ({ time, value: values[index], span: 'stepped' as const }));
  item.values = { ...item.values, Visibility: values[0] };
  item.envelopes = { ...item.envelopes, Visibility: { keys, before: 'constant', after: 'constant' } };
  return item;
}

/** A clip of caches starts with its first sample, and its last lasts as long as the one before. */
function timeCache(clip: ModelClip): void {
  const times = clip.tracks.find(({ path }) => path === 'points')?.times;
  if (!times) return;
  clip.start = clip.tracks.reduce((least, track) => Math.min(least, track.times[0]), Infinity);
  clip.step = times[times.length - 1] - times[times.length - 2];
}

/** Parents come first. `name` is for the clip that the file plays. */
export function sampledItems(
  name: string,
  nodes: SampledNode[],
  context: Pick<ImportContext, 'note' | 'progress'>,
): ImportedItem[] {
  const played: SourceClip = {
    name,
    tracksOf(index, withMotion) {
      const { tracks = [], motion, showing, rest, parts } = nodes[index];
      if (!withMotion) return tracks;
      const moves = motion.times.length > 1 || (rest && !rest.equals(motion.matrixAt(0)));
      const blinks = showing.length > 1 && parts?.length;
      return [...tracks, ...(moves ? motionTracks(motion) : []), ...(blinks ? [showingTrack(showing)] : [])];
    },
  };
  const spare = [...new Set(nodes.flatMap(({ spareClips }) => [...(spareClips?.keys() ?? [])]))].map(
    (clip): SourceClip => ({ name: clip, tracksOf: (index) => nodes[index].spareClips?.get(clip) ?? [] }),
  );
  const sources = nodes.map(({ name, parent, parts, skin, weights, ...node }): SourceNode => {
    const hidden = !!parts?.length && node.showing.every(([, shown]) => !shown);
    const rest = trsOf(node.rest ?? node.motion.matrixAt(0));
    return { name, parent, parts, skin, weights, rest, hidden, standsAlone: !!(node.item ?? node.model) };
  });
  const { items } = assembleItems(
    { name, nodes: sources, clips: [played, ...spare], itemsOf: (index) => [itemOf(nodes[index], context.note)] },
    context,
  );
  for (const { model } of items) model?.clips.forEach(timeCache);
  return items;
}
