import { parentPort, workerData } from 'node:worker_threads';
import { HidReader } from '../../../native/hid/reader.ts';
import { systemDescriptor } from '../../../native/hid/systemDescriptors.ts';

/** The process's high-resolution time, in seconds, at which the engine's clock read zero. */
const origin = workerData as number;

if (parentPort) {
  new HidReader(parentPort, {
    loadAddon: async () => (await import('node-hid')).default,
    descriptorOf: systemDescriptor,
    now: () => Number(process.hrtime.bigint()) / 1e9 - origin,
  });
}
