import { resolve } from 'node:path';
import type { ExportResult } from '../../core/commands/project.ts';
import { UserError } from '../../core/errors.ts';
import { isSameFile, writeWhole } from '../files.ts';
import { runInWorker, type JobContext } from '../jobs.ts';
import { workerScript } from '../paths.ts';
import type { ExportOutput, ExportRequest } from './export.worker.ts';
import { exporters, formatFor, type ExportFormat } from './exporters.ts';

/** Exports from the project's file, which a studio may have open. A failed or cancelled export writes nothing. */
export async function exportProject(
  request: ExportRequest,
  job: JobContext,
  formats: readonly ExportFormat[] = exporters,
): Promise<ExportResult> {
  const path = resolve(request.path);
  const plugin = formatFor(path, formats).source?.();
  if (isSameFile(path, request.project)) throw new UserError(`${path} is the project itself. Choose another name.`);
  const { data, frames, notes } = await runInWorker<ExportOutput>(
    workerScript('export', import.meta.dirname),
    { ...request, plugin },
    job,
  );
  await writeWhole(path, data);
  return { path, frames, notes };
}
