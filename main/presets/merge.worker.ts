import { UserError } from '../../core/base/errors.ts';
import type { MergeItemInfo } from '../../core/commands/presets.ts';
import { builtInNodeTypes } from '../../core/graph/nodes/index.ts';
import { fragmentOf, type Fragment } from '../../core/project/merge.ts';
import { inOrder, type Project } from '../../core/project/project.ts';
import type { Take } from '../../core/project/project.ts';
import { mapOrigins, type Origin } from '../../core/project/recipe.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import { workerMain } from '../base/jobs.ts';
import { assetsUsedBy, readAsset, sharedAssets, type Asset } from '../store/batch.ts';
import { damaged } from '../store/projectFile.ts';
import { openSnapshot } from '../store/projectSnapshot.ts';
import { newRecordingId } from '../studio/takes.ts';

export interface MergeRequest {
  path: string;
  /** Left out, the items are only listed. */
  items?: string[];
}

export interface MergeLoad {
  fragment: Fragment;
  chunks: Chunk[];
  assets: Asset[];
}

/** It all passes through memory. */
const MAX_BYTES = 512 * 2 ** 20;

function listItems(project: Project): MergeItemInfo[] {
  const children = Map.groupBy(inOrder(project.items), (item) => item.parent);
  const traits = Map.groupBy(Object.values(project.traits), (trait) => trait.item);
  const takes = Map.groupBy(Object.values(project.takes), (take) => project.traits[take.trait].item);
  const below = (id: string | null, parent: string | null): MergeItemInfo[] =>
    (children.get(id) ?? []).flatMap(({ id, name, type }) => [
      { name, type, parent, traits: traits.get(id)?.length ?? 0, takes: takes.get(id)?.length ?? 0 },
      ...below(id, name),
    ]);
  return below(null, null);
}

await workerMain(({ path, items }: MergeRequest, progress): MergeLoad | MergeItemInfo[] => {
  using snapshot = openSnapshot(path);
  if (!items) return listItems(snapshot.project);
  const fragment = fragmentOf(snapshot.project, items, builtInNodeTypes());
  if (fragment.items.length === 0) throw new UserError(`${path} has no items to merge.`);

  let bytes = 0;
  const counted = <T extends { data: Uint8Array }>(part: T): T => {
    if ((bytes += part.data.length) <= MAX_BYTES) return part;
    throw new UserError(`Those items hold more than ${MAX_BYTES / 2 ** 20} MB. Merge fewer at a time.`);
  };
  const chunks: Chunk[] = [];
  const recordings = new Map<number, number>();
  const copied = (old: number | null, take: Take): number | null => {
    if (old === null) return null;
    let recording = recordings.get(old);
    if (recording === undefined) {
      recordings.set(old, (recording = newRecordingId()));
      const stored = snapshot.chunks.chunksFrom(old, -Number.MAX_VALUE, Infinity);
      if (stored.length === 0 && take.samples > 0)
        throw damaged(path, `the samples of take ${take.number} are missing`);
      for (const chunk of stored) chunks.push(counted({ ...chunk, recording }));
    }
    return recording;
  };
  fragment.takes = fragment.takes.map((take, index, all) => {
    progress(index / all.length);
    const withCopies = <T extends Origin>(holder: T): T => ({
      ...holder,
      recording: copied(holder.recording, take),
      inputs: copied(holder.inputs, take),
    });
    return { ...withCopies(take), recipe: take.recipe && mapOrigins(take.recipe, withCopies) };
  });
  const assets = [...assetsUsedBy(fragment)].flatMap((id) => {
    const data = readAsset(snapshot.db, id);
    return data ? [counted({ id, data })] : [];
  });
  return { fragment, chunks, assets: sharedAssets(assets) };
});
