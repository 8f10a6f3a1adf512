import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { exportCommands, ExportResult } from '../../core/commands/export.ts';
import type { ExportOptions } from '../../core/export/options.ts';
import { exportProject, resolveRequest } from '../interchange/export/exportProject.ts';
import { describeFile, planExport } from '../interchange/export/plan.ts';
import type { CommandContext, Handlers } from './context.ts';

async function exportWith(
  { workspace, session: { store } }: CommandContext,
  path: string,
  options: ExportOptions = {},
): Promise<ExportResult> {
  await store.saved();
  return workspace.jobs.run(`Exporting ${basename(path)}`, (job) =>
    exportProject({ project: store.path, path, options }, job, workspace.exportFormats.all()),
  );
}

export const exportHandlers: Handlers<typeof exportCommands> = {
  Export: (context, path, item) => exportWith(context, path, { items: item === undefined ? [] : [item] }),
  ExportWith: exportWith,

  PreviewExport({ workspace, project, session }, path, options = {}) {
    const request = resolveRequest({ project: session.store.path, path, options }, workspace.exportFormats.all());
    return planExport(project, request).map((file) => ({ ...describeFile(file), exists: existsSync(file.path) }));
  },

  ListExportFormats: ({ workspace }) =>
    workspace.exportFormats.all().map(({ label, extensions, single = false }) => ({ label, extensions, single })),
};
