import { workerData, type MessagePort } from 'node:worker_threads';
import { HidReader } from '../../../native/hid/reader.ts';
import { systemDescriptor } from '../../../native/hid/systemDescriptors.ts';

/** `origin` is the process's high-resolution time, in seconds, at which the engine's clock read zero. */
const { origin, port } = workerData as { origin: number; port: MessagePort };

new HidReader(port, {
  loadAddon: async () => (await import('node-hid')).default,
  descriptorOf: systemDescriptor,
  now: () => Number(process.hrtime.bigint()) / 1e9 - origin,
});
