import { Signal } from '../../core/base/signal.ts';
import { passOf } from '../../core/project/passes.ts';
import type { Pass, Project, Take } from '../../core/project/project.ts';
import { MAX_COMPARED } from '../../core/protocol/messages.ts';
import type { Stage } from '../../core/scene/stage.ts';
import { takeStage, withPass, withTake } from '../../core/take/takeStage.ts';
import type { Clock } from '../../core/time/clock.ts';
import { ProjectStore } from '../store/projectStore.ts';
import { ProjectDocument } from './document.ts';
import { Mending, type MendingParts } from './mending.ts';
import { PunchJoins } from './punchJoins.ts';
import { Studio, type StudioParts } from './studio.ts';

export interface SessionParts extends MendingParts {
  clock: Clock;
  devices: StudioParts['devices'];
  timecodeAt: StudioParts['timecodeAt'];
  beforeUpgrade?(path: string): Promise<void>;
}

/** One open project: its file, its state with history, and the studio that runs it. */
export class Session {
  readonly store: ProjectStore;
  readonly document: ProjectDocument;
  readonly studio: Studio;
  readonly joins: PunchJoins;
  readonly devices: SessionParts['devices'];
  readonly selected = new Signal();
  /** Item ids, in the order picked. Some may have been removed since. */
  #picked: string[] = [];
  readonly #takeStages = new Map<Take | Pass | undefined, Stage>();
  readonly #mending: Mending;

  private constructor(store: ProjectStore, project: Project, parts: SessionParts) {
    this.store = store;
    this.devices = parts.devices;
    this.document = new ProjectDocument(project, parts.nodeTypes);
    this.document.changed.on((changes) => {
      this.#takeStages.clear();
      store.save({ changes });
    });
    this.studio = new Studio({ ...parts, document: this.document, store });
    this.#mending = new Mending(this, parts);
    this.joins = new PunchJoins({
      document: this.document,
      store,
      numbers: this.studio.recording.numbers,
      jobs: parts.jobs,
      before: () => this.#mending.pending,
      warn: (text) => parts.notices.notify('warning', text),
    });
  }

  static async open(path: string, parts: SessionParts): Promise<Session> {
    const { store, project } = await ProjectStore.open(path, parts.clock, parts.beforeUpgrade);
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
    return this.#picked.filter((id) => id in this.project.items);
  }

  select(ids: string[]): void {
    this.#picked = [...new Set(ids)];
    this.selected.emit();
  }

  /** The stage as one take or pass would give it, or as the chosen takes do. It is good until the next edit. */
  stageWith(subject?: Take | Pass): Stage {
    let stage = this.#takeStages.get(subject);
    if (!stage) {
      if (this.#takeStages.size > 2 * MAX_COMPARED) this.#takeStages.clear();
      const playing =
        subject && ('trait' in subject ? withTake(this.project, subject) : withPass(this.project, subject));
      stage = takeStage(playing?.project ?? this.project, this.store, playing?.choice);
      this.#takeStages.set(subject, stage);
    }
    return stage;
  }

  /** The animated items of `stageWith`, and the cameras whose lenses it brings, even if nothing else moves them. */
  posesWith(subject: Take | Pass | undefined, time: number): Record<string, number[]> {
    const stage = this.stageWith(subject);
    const poses = stage.poses(time);
    const pass = subject && ('trait' in subject ? passOf(this.project, subject) : subject);
    for (const id in pass?.lenses) if (stage.has(id)) poses[id] ??= [...stage.values(id, time)];
    return poses;
  }

  /** Resolves once finished takes have their final samples. Undefined when they have already. */
  settled(): Promise<void> | undefined {
    return (this.#mending.pending ?? this.joins.pending)?.then(() => this.settled());
  }

  /** A take under way is finished first. `rescue` gets a last chance at what the disk refuses. */
  async close(rescue?: () => Promise<void>): Promise<void> {
    this.studio.close();
    await this.settled();
    await this.store.flush();
    if (this.store.alarm) await rescue?.();
    await this.store.close();
  }
}
