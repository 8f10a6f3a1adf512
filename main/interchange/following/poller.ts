import type { Logger } from 'pino';
import type { Dispose } from '../../../core/base/signal.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { CommandRunner } from '../../base/commandRunner.ts';
import type { Journal } from '../../base/journal.ts';
import type { Notices } from '../../base/notices.ts';
import type { Projects } from '../../projects/projects.ts';

export interface FollowingParts {
  clock: Clock;
  log: Logger;
  projects: Projects;
  runner: CommandRunner;
  notices: Notices;
  journal: Journal;
}

export const LOOK_SECONDS = 0.5;

/** Does something twice a second while it is wanted, but never twice at once. */
export class Poller {
  readonly #parts: FollowingParts;
  readonly #look: () => Promise<void>;
  #stop: Dispose | undefined;
  #looking: Promise<void> | undefined;

  constructor(parts: FollowingParts, look: () => Promise<void>) {
    this.#parts = parts;
    this.#look = look;
  }

  get running(): boolean {
    return this.#stop !== undefined;
  }

  run(wanted: boolean): void {
    if (wanted === this.running) return;
    this.#stop?.();
    this.#stop = wanted ? this.#parts.clock.every(LOOK_SECONDS, () => this.#tick()) : undefined;
  }

  async settled(): Promise<void> {
    await this.#looking;
  }

  #tick(): void {
    this.#looking ??= this.#look()
      .catch((err: unknown) => this.#parts.log.error({ err }, 'A file could not be followed'))
      .finally(() => (this.#looking = undefined));
  }
}
