import type { NodeTypes } from '../../core/graph/nodeType.ts';
import type { Project } from '../../core/project/project.ts';
import type { Clock } from '../../core/time/clock.ts';
import { ProjectStore } from '../store/projectStore.ts';
import { ProjectDocument } from './document.ts';
import { Studio, type StudioParts } from './studio.ts';

export interface SessionParts {
  clock: Clock;
  nodeTypes: NodeTypes;
  devices: StudioParts['devices'];
}

/** One open project: its file, its state with history, and the studio that runs it. */
export class Session {
  readonly store: ProjectStore;
  readonly document: ProjectDocument;
  readonly studio: Studio;
  /** Item ids, in the order picked. Some may have been removed since. */
  picked: string[] = [];

  private constructor(store: ProjectStore, project: Project, parts: SessionParts) {
    this.store = store;
    this.document = new ProjectDocument(project, parts.nodeTypes);
    this.document.changed.on((changes) => store.save({ changes }));
    this.studio = new Studio({ ...parts, document: this.document, store });
  }

  static async open(path: string, parts: SessionParts): Promise<Session> {
    const { store, project } = await ProjectStore.open(path, parts.clock);
    try {
      return new Session(store, project, parts);
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get project(): Project {
    return this.document.project;
  }

  get selection(): string[] {
    return this.picked.filter((id) => id in this.project.items);
  }

  /** A take under way is finished first. */
  async close(): Promise<void> {
    this.studio.close();
    await this.store.close();
  }
}
