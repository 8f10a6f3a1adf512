import { freeName, nameKey } from '../../../core/base/names.ts';
import { encodeRig, type Clip, type Rig } from '../../../core/model/rig.ts';
import { stripSchema } from '../../../core/model/strips.ts';
import type { Item, RigSummary } from '../../../core/scene/item.ts';
import { newAsset, type Asset } from '../../store/batch.ts';
import type { ImportedModel, ModelClip } from '../kit/model.ts';
import { checkLimit } from '../kit/validate.ts';
import { MAX_ASSET_BYTES } from './library.ts';

/** Leaves room for a prefix and a number within the longest name that a command takes. */
const LONGEST_NAME = 150;
/** A clip whose first key is this near zero starts at zero, as one that starts on frame 1 does. */
const NEAR_ZERO = 0.25;

function tidy(name: string, otherwise: string): string {
  return name.trim().slice(0, LONGEST_NAME).trim() || otherwise;
}

/** Gives names that differ from each other and from `taken`, in any letter case. */
export function namer(taken: readonly string[] = []): (name: string, otherwise: string) => string {
  const used = new Set(taken.map(nameKey));
  return (name, otherwise) => {
    const free = freeName(tidy(name, otherwise), (key) => used.has(key));
    used.add(nameKey(free));
    return free;
  };
}

/** Its first and last second in the file. */
export function spanOf({ start, end, tracks }: ModelClip): [number, number] {
  const first = tracks.reduce((least, { times }) => Math.min(least, times[0]), Infinity);
  const last = tracks.reduce((most, { times }) => Math.max(most, times[times.length - 1]), -Infinity);
  return [start ?? (first >= 0 && first < NEAR_ZERO ? 0 : first), end ?? last];
}

export function rigOfModel({ nodes, clips }: Omit<ImportedModel, 'playing'>): Rig {
  const [nodeName, clipName] = [namer(), namer()];
  const morphs = nodes.flatMap(({ parts, weights }, node) => {
    const own = namer();
    return (parts?.at(0)?.morphs ?? []).map(({ name }, index) => {
      // A dot would make a channel's name that of a group.
      return {
        node,
        name: own(name.replace(/^.*\.(?=\D)/, '').replaceAll('.', '_'), `Shape ${index + 1}`),
        rest: weights?.[index] ?? 0,
      };
    });
  });
  const firstMorphs = new Map(morphs.map(({ node }, index) => [node, index] as const).reverse());
  const clipOf = (clip: ModelClip): Clip => {
    const [start, end] = spanOf(clip);
    const shifted = new Map<ArrayLike<number>, Float32Array>();
    const tracks = clip.tracks.map(({ node, morph = 0, path, interpolation, times, values }) => {
      if (!shifted.has(times))
        shifted.set(
          times,
          Float32Array.from(times, (time) => time - start),
        );
      const target = path === 'weight' ? (firstMorphs.get(node) as number) + morph : node;
      return { path, target, interpolation, times: shifted.get(times) as Float32Array, values };
    });
    const seconds = Math.max(0, end - start);
    return { name: clipName(clip.name, 'Clip'), seconds, period: clip.step && seconds + clip.step, tracks };
  };
  // Joints get their names first, since those are what clips from other files and commands go by.
  const names = new Map(
    nodes.toSorted((a, b) => +!a.joint - +!b.joint).map((node) => [node, nodeName(node.name, 'Node')]),
  );
  return {
    nodes: nodes.map((node) => {
      return { name: names.get(node) as string, parent: node.parent ?? -1, joint: !!node.joint, hidden: !!node.hidden };
    }),
    rest: Float32Array.from(nodes.flatMap(({ rest }) => rest)),
    morphs,
    clips: clips.map(clipOf),
  };
}

export function storedRig(rig: Rig): { summary: RigSummary; asset: Asset } {
  const asset = newAsset(encodeRig(rig));
  checkLimit(asset.data.length, MAX_ASSET_BYTES, 'bytes of animation');
  const summary = {
    asset: asset.id,
    clips: rig.clips.map(({ name, seconds, period }) => ({ name, seconds, ...(period && { period }) })),
    morphs: [...new Map(rig.morphs.map(({ name }) => [nameKey(name), name])).values()],
    joints: rig.nodes.filter(({ joint }) => joint).length,
  };
  return { summary, asset };
}

/** What a model's item needs for whatever moves in it. Undefined if nothing does. */
export function rigging(
  model: ImportedModel,
): { rig: Rig; asset: Asset; fields: Pick<Item, 'rig' | 'strips'> } | undefined {
  const { nodes, clips, playing } = model;
  if (clips.length === 0 && !nodes.some(({ joint, hidden, parts }) => joint || hidden || parts?.at(0)?.morphs?.length))
    return undefined;
  const rig = rigOfModel(model);
  const { summary, asset } = storedRig(rig);
  const strips = playing
    ? [stripSchema.parse({ clip: rig.clips[clips.indexOf(playing)].name, start: spanOf(playing)[0] })]
    : [];
  return { rig, asset, fields: { rig: summary, strips } };
}
