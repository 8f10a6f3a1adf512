import { exportOptionsSchema, NAME_TOKENS } from '../export/options.ts';
import { item, json, optional, path } from '../syntax/args.ts';
import { returning } from '../syntax/spec.ts';
import type { FormatInfo } from './project.ts';

export interface ExportedFileInfo {
  path: string;
  frames: number;
  first: number;
  last: number;
  items: string[];
}

export interface ExportResult {
  /** Of the first file. */
  path: string;
  /** Of all files together. */
  frames: number;
  files: ExportedFileInfo[];
  /** What the receiving application must be told, and anything that the user should know. */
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
  PreviewExport: returning<ExportPreview>()('Lists the files that ExportWith would write.', path(), options),
  ListExportFormats: returning<ExportFormatInfo[]>()('Lists the formats that Export writes.'),
};
