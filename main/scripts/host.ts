import type { Clock } from '../../core/time/clock.ts';
import type { CommandRunner } from '../commands/runner.ts';
import type { Settings } from '../config/settings.ts';
import type { Jobs } from '../jobs.ts';
import type { Journal } from '../journal.ts';

/** The parts of the workspace that scripts need. */
export interface ScriptHost {
  readonly runner: CommandRunner;
  readonly settings: Settings;
  readonly journal: Journal;
  readonly clock: Clock;
  readonly jobs: Jobs;
}
