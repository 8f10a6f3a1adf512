import type { Differences } from '../export/differences.ts';
import { exportOptionsSchema, NAME_TOKENS } from '../export/options.ts';
import { item, json, optional, path } from '../syntax/args.ts';
import { command, restricted, returning } from '../syntax/spec.ts';
import type { FormatInfo } from './project.ts';

export interface PlannedFileInfo {
  path: string;
  frames: number;
  first: number;
  last: number;
  items: string[];
}

export type ExportedFileInfo = PlannedFileInfo & Differences;

export interface ExportResult {
  /** Of the first file. */
  path: string;
  /** Of all files together. */
  frames: number;
  files: ExportedFileInfo[];
  /** How the files differ from their takes, and then what the receiving application must be told. */
  notes: string[];
}

export type ExportPreview = (ExportedFileInfo & { exists: boolean })[];

export interface ExportFormatInfo extends FormatInfo {
  /** A file holds one item, in world space. */
  single: boolean;
}

const options = optional(json('options', 'export options as JSON', exportOptionsSchema));

export const exportCommands = {
  Export: returning<ExportResult>()(
    "Exports the chosen takes over the timeline's range. The extension picks the format.",
    path(),
    optional(item),
  ),
  ExportWith: returning<ExportResult>()(
    `Exports a take, a performance or a batch. The options are ${Object.keys(exportOptionsSchema.shape).join(', ')}. ` +
      `The file's name may hold ${NAME_TOKENS.map((token) => `{${token}}`).join(', ')}.`,
    path(),
    options,
  ),
  RepeatExport: returning<ExportResult>()(
    'Exports as ExportWith does, and again whenever other takes are chosen or recorded, until StopRepeatExport or until the project is closed.',
    path(),
    options,
  ),
  StopRepeatExport: restricted(command('Ends the export that repeats, if there is one.')),
  GetRepeatExport: restricted(returning<string | null>()('Gives the path of the export that repeats, or null.')),
  PreviewExport: returning<ExportPreview>()(
    'Lists the files that ExportWith would write, and how each would differ from its takes.',
    path(),
    options,
  ),
  CheckExport: returning<Differences[]>()(
    'Says how the whole stage, over the takes and range that the options pick, would differ from those takes.',
    options,
  ),
  ListExportFormats: returning<ExportFormatInfo[]>()('Lists the formats that Export writes.'),
};
