import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../core/base/errors.ts';
import { ANSWERED, STOP, type Outcome, type Report, type Task, type ThreadData } from './messages.ts';
import { runInSandbox, type Host } from './sandbox.ts';

const { flags, answers } = workerData as ThreadData;

function ask(report: Report): Outcome {
  Atomics.store(flags, ANSWERED, 0);
  parentPort?.postMessage(report);
  // A late wake-up from the answer before must not pass for this one.
  while (Atomics.load(flags, ANSWERED) === 0) Atomics.wait(flags, ANSWERED, 0);
  return receiveMessageOnPort(answers)?.message as Outcome;
}

const host: Host = {
  call: (call) => ask({ call }),
  stopped: () => Atomics.load(flags, STOP) === 1,
  beginCleanUp() {
    const answer = ask({ cleanUp: true });
    return 'error' in answer ? answer.error : undefined;
  },
};

parentPort?.on('message', async (task: Task) => {
  const ended = await runInSandbox(task, host).catch((error: unknown) => ({
    error: `${task.sources.at(-1)?.name}: ${messageOf(error)}`,
  }));
  parentPort?.postMessage({ ended } satisfies Report);
});
