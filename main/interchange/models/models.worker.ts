import type { Item } from '../../../core/scene/item.ts';
import { workerMain } from '../../base/jobs.ts';
import { readAsset, sharedAssets } from '../../store/batch.ts';
import { closing, openForReading } from '../../store/projectFile.ts';
import { boundsOf, type Solid } from './bounds.ts';
import { StoredModels } from './storedModels.ts';

/** `project` is the path of the file that holds the models. */
export type ModelWork =
  | { kind: 'figure' }
  | { kind: 'bounds'; project: string; solids: Solid[] }
  | { kind: NonNullable<Item['standIn']>['kind']; project: string; items: Item[] };

await workerMain(async (work: ModelWork, progress) => {
  if (work.kind === 'figure') return (await import('./figure.ts')).storedFigure();
  using db = closing(openForReading(work.project));
  const models = new StoredModels({ asset: (id) => readAsset(db, id) });
  if (work.kind === 'bounds') return await boundsOf(work.solids, models, progress);
  const { standIns, asset } = await (
    await import('./standIns.ts')
  ).makeStandIns(work.items, work.kind, models, progress);
  return { standIns, assets: sharedAssets([asset]) };
});
