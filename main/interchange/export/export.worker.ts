import { workerMain } from '../../base/jobs.ts';
import { encodeFiles } from './encodeFiles.ts';
import { exporters, formatFor } from './exporters.ts';
import type { PlanRequest } from './plan.ts';

await workerMain((request: PlanRequest, progress) => {
  const exporter = formatFor(request.path, exporters);
  return encodeFiles(request, (shot, extension) => exporter.write(shot, extension), progress);
});
