/** The contract between the import job and the readers of each format. Readers run off the evaluation thread. */
import type { FormatInfo } from '../../../core/commands/project.ts';
import type { Item } from '../../../core/scene/item.ts';
import type { FrameRate } from '../../../core/time/frameRate.ts';
import type { ImportedModel, MeshPart } from './model.ts';

export interface Importer extends FormatInfo {
  /** Throws a `UserError` with the bare cause, and the line where there is one. The job adds the file's name. */
  read(file: SourceFile, context: ImportContext): ImportedScene | Promise<ImportedScene>;
}

export interface SourceFile {
  path: string;
  /** Without folder and extension. */
  stem: string;
  bytes: Uint8Array;
  /** Decoded whatever its encoding, with `\n` line ends. It is the whole file unless a part, or a packed file, is given. */
  text(bytes?: Uint8Array): string;
  /** Decodes a name in a binary file. */
  decode: (bytes: Uint8Array) => string;
}

export interface ImportContext {
  /** The project's, for formats that count frames and state no rate. */
  frameRate: FrameRate;
  /** Looks for a file that another refers to, by a path that may come from any machine. */
  find(reference: string, from: SourceFile): SourceFile | undefined;
  /** Tells the user of something that was not understood or not carried over. Repeats are counted. */
  note(text: string): void;
  /** 0 to 1. */
  progress(done: number): void;
}

/**
 * In the stage's handedness (a right-handed file has had its Z mirrored; cameras and lights face +Z) but in the file's
 * own unit and with its own axis up. The job converts those two, so that the user can override them.
 */
export interface ImportedScene {
  /** Parents need not come first. */
  items: ImportedItem[];
  metresPerUnit: number;
  /** `Z` is a right-handed file's +Z, which is -Z after mirroring. */
  up: 'Y' | 'Z';
  frameRate?: FrameRate;
  /** Seconds. */
  range?: { start: number; end: number };
  /** The index of the camera that the file looks through. */
  camera?: number;
  /** The format's writers are known to state a change of unit as a scale on items. */
  scalesUnits?: boolean;
  /** Its items are a skeleton whose rest pose is that with no rotations. */
  restsUnturned?: boolean;
}

/**
 * Channels and properties are those of `core/scene/itemTypes.ts`. `ApertureHeight` is in metres whatever the unit.
 * `FocalLength`, in millimetres, may stand in for `ZoomFactor`.
 */
export interface ImportedItem extends Partial<Pick<Item, 'pivot' | 'visible' | 'values' | 'envelopes' | 'properties'>> {
  /** Any text. The job trims it and makes it unique. */
  name: string;
  type: 'null' | 'camera' | 'light' | 'model' | 'joint';
  /** Indices into `items`. */
  parent?: number;
  target?: number;
  /** The geometry of a model in which nothing moves. Items that share the array share what is stored. */
  parts?: MeshPart[];
  /** In place of `parts`. `assembleItems` makes these. */
  model?: ImportedModel;
  /** The file that a model comes from, as the scene names it. Without `parts` it is a placeholder. */
  source?: { path: string; layer?: number };
}
