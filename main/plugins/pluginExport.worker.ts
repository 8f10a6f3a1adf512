import { workerMain } from '../base/jobs.ts';
import { encodeFiles } from '../interchange/export/encodeFiles.ts';
import type { PlanRequest } from '../interchange/export/plan.ts';
import { writeWithPlugin, type ExporterSource } from './exporter.ts';

await workerMain((request: PlanRequest & { source: ExporterSource }, progress) =>
  encodeFiles(request, (shot, extension) => writeWithPlugin(request.source, shot, extension), progress),
);
