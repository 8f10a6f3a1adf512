import { parentPort, workerData } from 'node:worker_threads';
import { systemClock } from '../base/systemClock.ts';
import { simulatorKinds } from './kinds.ts';

const { kind, port } = workerData as { kind: string; port: number };
const { address, greeting } = await simulatorKinds.get(kind).start({ clock: systemClock, port });
parentPort?.postMessage({ address, greeting: greeting?.map((bytes) => new Uint8Array(bytes)) });
