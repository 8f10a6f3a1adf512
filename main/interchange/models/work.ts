/** The engine's end of the work on models, which reads large files and libraries and so has a thread of its own. */
import type { Bounds } from '../../../core/commands/models.ts';
import type { FigureFields } from '../../../core/project/demo.ts';
import type { Item } from '../../../core/scene/item.ts';
import { runInWorker, type JobContext } from '../../base/jobs.ts';
import { workerScript } from '../../base/paths.ts';
import type { Asset } from '../../store/batch.ts';
import type { ModelWork } from './models.worker.ts';

interface StandIns {
  standIns: Item['standIn'][];
  assets: Asset[];
}

interface Results {
  figure: { fields: FigureFields; assets: Asset[] };
  bounds: Bounds;
  box: StandIns;
  proxy: StandIns;
}

const UNWATCHED: JobContext = { signal: new AbortController().signal, progress() {} };

export function workOnModels<Work extends ModelWork>(work: Work, job = UNWATCHED): Promise<Results[Work['kind']]> {
  return runInWorker(workerScript('models', import.meta.dirname), work, job);
}
