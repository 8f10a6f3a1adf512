import { LEARN_JOB } from '../../core/commands/graphs.ts';
import { call } from '../engine/commands.ts';
import { useEngine } from '../engine/state.ts';

export async function stopLearning(): Promise<void> {
  const jobs = useEngine.getState().jobs.filter(({ label }) => label === LEARN_JOB);
  await Promise.allSettled(jobs.map(({ id }) => call('CancelJob', id)));
}
