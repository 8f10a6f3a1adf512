import { resolve } from 'node:path';
import type { ExportResult } from '../../../core/commands/export.ts';
import { batchNotes, batchWarnings } from '../../../core/export/differences.ts';
import { EXPORT_PRESETS } from '../../../core/export/options.ts';
import { runInWorker, type JobContext } from '../../base/jobs.ts';
import { workerScript } from '../../base/paths.ts';
import type { ExportOutput } from './encodeFiles.ts';
import { exporters, extensionOf, formatFor, type ExportFormat } from './exporters.ts';
import type { ExportRequest, PlanRequest } from './plan.ts';
import { writeTogether } from './writeTogether.ts';

/** Applies the preset and finds the format. */
export function resolveRequest(request: ExportRequest, formats: readonly ExportFormat[]): PlanRequest {
  const { options } = request;
  const preset = options.preset && EXPORT_PRESETS[options.preset];
  const path = resolve(request.path) + (preset && !extensionOf(request.path) ? `.${preset.extension}` : '');
  const format = formatFor(path, formats);
  return {
    project: request.project,
    path,
    options: { ...options, units: options.units ?? preset?.units, space: options.space ?? preset?.space },
    single: format.single ?? false,
  };
}

/** Exports from the project's file, which a studio may have open. A failed or cancelled export writes nothing. */
export async function exportProject(
  request: ExportRequest,
  job: JobContext,
  formats: readonly ExportFormat[] = exporters,
): Promise<ExportResult> {
  const work = resolveRequest(request, formats);
  const { script = workerScript('export', import.meta.dirname), source } =
    formatFor(work.path, formats).worker?.() ?? {};
  const outputs = await runInWorker<ExportOutput[]>(script, { ...work, source }, job);
  await writeTogether(
    outputs.map(({ info, data }) => ({ path: info.path, data })),
    job.signal,
  );
  const files = outputs.map(({ info }) => info);
  return {
    path: files[0].path,
    frames: files.reduce((sum, { frames }) => sum + frames, 0),
    files,
    notes: [...batchWarnings(files), ...batchNotes(outputs.map(({ info, notes }) => ({ path: info.path, notes })))],
  };
}
