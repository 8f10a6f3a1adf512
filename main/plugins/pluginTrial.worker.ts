import { workerMain } from '../base/jobs.ts';
import { importPlugin } from './module.ts';

// Keeps the thread alive, so that a module that waits for nothing meets the time limit like any other that hangs.
setInterval(() => {}, 60_000);

await workerMain(async (path: string) => void (await importPlugin(path)));
