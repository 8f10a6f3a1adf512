import { readFileSync } from 'node:fs';
import { rigsOf } from '../../core/model/rig.ts';
import { isShown } from '../../core/scene/item.ts';
import { Stage } from '../../core/scene/stage.ts';
import { importers } from '../../main/interchange/import/importers.ts';
import { importFile } from '../../main/interchange/import/importFile.ts';
import { boundsOf } from '../../main/interchange/models/bounds.ts';
import { StoredModels } from '../../main/interchange/models/storedModels.ts';

/**
 * All of an import, in this thread and with no project, which is many times quicker than through a studio.
 * `bounds(seconds)` is GetBounds of the whole, in right-handed axes as the expected values are.
 */
export async function importedHere(path, more = {}) {
  const request = {
    path,
    as: 'scene',
    frameRate: { numerator: 30, denominator: 1 },
    takenNames: [],
    apertureHeight: 0.015,
  };
  const load = await importFile(importers, { ...request, ...more }, () => {});
  const source = { asset: (id) => load.assets.find((asset) => asset.id === id)?.data };
  const models = new StoredModels(source);
  const newStage = () => new Stage(load.items, undefined, rigsOf(source));
  async function bounds(seconds = 0) {
    const stage = newStage();
    const evaluated = (item) => ({ item, values: [...stage.values(item.id, seconds)] });
    const solids = load.items
      .filter((item) => item.type === 'model' && isShown(item, stage.values(item.id, seconds)))
      .map((item) => ({ ...evaluated(item), world: stage.world(item.id, seconds).slice(), joints: [] }));
    return rightHandedBounds(await boundsOf(solids, models, () => {}));
  }
  return { ...load, source, models, stage: newStage(), bounds };
}

export const rightHanded = ([x, y, z]) => [x, y, 0 - z];

export function rightHandedBounds({ min, max, ...rest }) {
  return { min: [min[0], min[1], 0 - max[2]], max: [max[0], max[1], 0 - min[2]], ...rest };
}

export const expectedOf = (path) => JSON.parse(readFileSync(`${path}.expected.json`, 'utf8'));

/** The most that two lists of numbers differ by. */
export const apart = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

/** The same for the corners of two bounds. */
export const boundsApart = (a, b) => apart([...a.min, ...a.max], [...b.min, ...b.max]);
