import type { FormatInfo } from '../../core/commands/project.ts';
import type { Project } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import type { Stage } from '../../core/scene/stage.ts';

/** What is to be exported. */
export interface Shot {
  project: Project;
  /** Driven by the takes being exported. */
  stage: Stage;
  /** The item that the user named, if any. */
  item: Item | undefined;
  /** In rising order. */
  frames: number[];
  /** 0 to 1. */
  progress(done: number): void;
}

export interface Exporter extends FormatInfo {
  /** Runs off the evaluation thread. `notes` tell the user what the receiving application must be told. */
  write(shot: Shot): { data: string | Uint8Array; notes: string[] };
}
