import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 2;

/** Runs work on the engine's thread, and gives the thread up between its steps. The first slice runs at once. */
export async function inSlices<Result>(steps: Generator<unknown, Result>, signal?: AbortSignal): Promise<Result> {
  for (let due = performance.now() + SLICE_MS; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < due) continue;
    await nextTurn();
    // Thrown inside the work, so that it can let go of what it holds.
    if (signal?.aborted) steps.throw(signal.reason);
    due = performance.now() + SLICE_MS;
  }
}

/** For a thread that has nothing else to do. */
export function atOnce<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
