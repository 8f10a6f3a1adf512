import type { Clock } from '../../core/time/clock.ts';
import type { CommandRunner } from '../base/commandRunner.ts';
import type { Jobs } from '../base/jobs.ts';
import type { Journal } from '../base/journal.ts';
import type { Settings } from '../config/settings.ts';

/** The parts of the workspace that scripts need. */
export interface ScriptHost {
  readonly runner: CommandRunner;
  readonly settings: Settings;
  readonly journal: Journal;
  readonly clock: Clock;
  readonly jobs: Jobs;
}
