import { NO_TRS } from '../../../core/model/rig.ts';
import type { Item } from '../../../core/scene/item.ts';
import { Stage } from '../../../core/scene/stage.ts';
import { framesPerSecond, type FrameRate } from '../../../core/time/frameRate.ts';
import type { ImportedScene } from '../kit/importer.ts';
import type { ImportedModel, ModelNode, ModelTrack } from '../kit/model.ts';
import { trsOf } from '../kit/trs.ts';
import { checkLimit, MAX_KEYS } from '../kit/validate.ts';
import { rightHanded } from './models.ts';

const PATHS = [['translation', 'Position', 0, 3] as const, ['rotation', 'Rotation', 3, 7] as const];

/** The nulls of a file that holds only a skeleton, as a model with their motion as its one clip. */
export function skeletonOf(scene: ImportedScene, items: Item[], name: string, usualRate: FrameRate): ImportedModel {
  const stage = new Stage(items);
  const children = Map.groupBy(
    [...items.keys()].filter((index) => items[index].type === 'null'),
    (index) => items[index].parent,
  );
  const order = [...(children.get(null) ?? [])];
  for (const index of order) order.push(...(children.get(items[index].id) ?? []));
  const { start, end } = scene.range ?? { start: 0, end: 0 };
  const frames = Math.round((end - start) * framesPerSecond(scene.frameRate ?? usualRate));
  checkLimit(frames * order.length, MAX_KEYS, 'keys');
  const times = Array.from({ length: frames + 1 }, (_, frame) => start + ((end - start) * frame) / Math.max(1, frames));
  const tracks: ModelTrack[] = [];
  const nodes = order.map((index, node): ModelNode => {
    const { id, parent, envelopes } = items[index];
    const keyed = (group: string): boolean => Object.keys(envelopes).some((channel) => channel.startsWith(group));
    const poses = (keyed('') ? times : [start]).map((time) => trsOf(rightHanded(stage.local(id, time))));
    for (const [path, group, from, to] of PATHS) {
      if (!keyed(group) && !(path === 'rotation' && scene.restsUnturned)) continue;
      const values = Float32Array.from(poses.flatMap((pose) => pose.slice(from, to)));
      tracks.push({ node, path, interpolation: 'linear', times: poses.length > 1 ? times : [start], values });
    }
    return {
      name: scene.items[index].name,
      parent: parent === null ? undefined : order.indexOf(Number(parent)),
      rest: scene.restsUnturned ? [...poses[0].slice(0, 3), ...NO_TRS.slice(3)] : poses[0],
      joint: true,
    };
  });
  const clips = tracks.length > 0 && frames > 0 ? [{ name, start, end, tracks }] : [];
  return { nodes, clips, playing: clips.at(0) };
}
