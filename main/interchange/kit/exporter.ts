import type { FormatInfo } from '../../../core/commands/project.ts';
import type { Shot } from './shot.ts';

export interface Exporter extends FormatInfo {
  /** The file holds one item, in world space. */
  single?: boolean;
  /** Runs off the evaluation thread. `notes` tell the user what the receiving application must be told. */
  write(shot: Shot, extension: string): ExportedFile | Promise<ExportedFile>;
}

export interface ExportedFile {
  data: string | Uint8Array;
  notes: string[];
}
