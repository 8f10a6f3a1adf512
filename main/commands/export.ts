import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { exportCommands, ExportResult } from '../../core/commands/export.ts';
import { batchWarnings, type Differences } from '../../core/export/differences.ts';
import type { ExportOptions } from '../../core/export/options.ts';
import { DifferenceFinder } from '../interchange/export/differences.ts';
import { exportProject, resolveRequest } from '../interchange/export/exportProject.ts';
import { describeFile, planExport, type PlannedFile } from '../interchange/export/plan.ts';
import type { CommandContext, Handlers } from './context.ts';

async function exportWith(
  { workspace, session: { store } }: CommandContext,
  path: string,
  options: ExportOptions = {},
): Promise<ExportResult> {
  await store.saved();
  const result = await workspace.jobs.run(`Exporting ${basename(path)}`, (job) =>
    exportProject({ project: store.path, path, options }, job, workspace.exportFormats.all()),
  );
  // A script or a control may never look at the result.
  for (const warning of batchWarnings(result.files)) workspace.journal.add('warning', warning);
  return result;
}

async function differencesOf({ project, session }: CommandContext, files: PlannedFile[]): Promise<Differences[]> {
  const finder = new DifferenceFinder(project, session.store);
  const found: Differences[] = [];
  for (const file of files) found.push(await finder.of(file));
  return found;
}

export const exportHandlers: Handlers<typeof exportCommands> = {
  Export: (context, path, item) => exportWith(context, path, { items: item === undefined ? [] : [item] }),
  ExportWith: exportWith,

  async RepeatExport(context, path, options = {}) {
    const { project, workspace } = context;
    const check = context.stillOpen();
    const result = await exportWith(context, path, options);
    check();
    workspace.repeatedExport.start(resolve(path), options, project);
    return result;
  },

  StopRepeatExport: ({ workspace }) => workspace.repeatedExport.stop(),
  GetRepeatExport: ({ workspace }) => workspace.repeatedExport.path,

  async PreviewExport(context, path, options = {}) {
    const { workspace, project, session } = context;
    const request = resolveRequest({ project: session.store.path, path, options }, workspace.exportFormats.all());
    const files = planExport(project, request);
    const differences = await differencesOf(context, files);
    return files.map((file, index) => ({
      ...describeFile(file),
      ...differences[index],
      exists: existsSync(file.path),
    }));
  },

  CheckExport(context, options = {}) {
    const request = { project: context.session.store.path, path: '{take}', options, single: false };
    return differencesOf(context, planExport(context.project, request));
  },

  ListExportFormats: ({ workspace }) =>
    workspace.exportFormats.all().map(({ label, extensions, single = false }) => ({ label, extensions, single })),
};
