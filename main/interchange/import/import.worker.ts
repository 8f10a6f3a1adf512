import { workerMain } from '../../base/jobs.ts';
import { sharedAssets } from '../../store/batch.ts';
import { importers } from './importers.ts';
import { importFile, type ImportRequest } from './importFile.ts';

await workerMain(async (request: ImportRequest, progress) => {
  const load = await importFile(importers, request, progress);
  return { ...load, assets: sharedAssets(load.assets) };
});
