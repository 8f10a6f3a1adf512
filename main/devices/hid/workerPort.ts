import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { messageOf } from '../../../core/base/errors.ts';
import type { Clock } from '../../../core/time/clock.ts';
import { HidClient } from '../../../native/hid/client.ts';
import type { FromReader, HidPort } from '../../../native/hid/port.ts';
import { workerScript } from '../../base/paths.ts';

/** The system's devices, read in a thread of their own so that a busy engine does not shift their times. */
export function startHidPort(clock: Clock): HidPort {
  const origin = Number(process.hrtime.bigint()) / 1e9 - clock.now();
  const { port1: near, port2: port } = new MessageChannel();
  const worker = new Worker(workerScript('hid', import.meta.dirname), {
    workerData: { origin, port },
    transferList: [port],
  });
  const takeWaiting = (): FromReader | undefined => receiveMessageOnPort(near)?.message as FromReader | undefined;
  const client = new HidClient(Object.assign(near, { takeWaiting }), () =>
    worker.terminate().finally(() => near.close()),
  );
  worker.on('error', (error) => client.fail(messageOf(error)));
  worker.on('exit', () => client.fail('The HID reader stopped.'));
  return client;
}
