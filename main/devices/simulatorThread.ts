import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Registry } from '../../core/base/registry.ts';
import { workerScript } from '../base/paths.ts';
import { systemClock } from '../base/systemClock.ts';
import { simulatorKinds } from './kinds.ts';
import type { Simulator, SimulatorKind } from './kit/driver.ts';

async function startInThread(kind: string, port: number): Promise<Simulator> {
  const worker = new Worker(workerScript('simulator', import.meta.dirname), { workerData: { kind, port } });
  // A simulator that fails later is the driver's to notice, as with hardware.
  worker.on('error', () => undefined);
  const [{ address, greeting }] = (await once(worker, 'message')) as [{ address: string; greeting?: Uint8Array[] }];
  return {
    address,
    greeting: greeting?.map((bytes) => Buffer.from(bytes)),
    close: async () => void (await worker.terminate()),
  };
}

function threaded(simulator: SimulatorKind): SimulatorKind {
  if (simulator.inStudioOnly) return simulator;
  return {
    ...simulator,
    start: (options) =>
      options.clock === systemClock ? startInThread(simulator.kind, options.port) : simulator.start(options),
  };
}

/** The simulators as a studio runs them: like hardware, they go on sending while the engine is busy. */
export const studioSimulators = new Registry(
  'simulator',
  (entry: SimulatorKind) => entry.kind,
  simulatorKinds.all().map(threaded),
);
