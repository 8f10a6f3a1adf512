import { Worker } from 'node:worker_threads';
import type { Clock } from '../../../core/time/clock.ts';
import { workerScript } from '../../base/paths.ts';
import { clockOrigin, systemClock } from '../../base/systemClock.ts';
import { MailboxWriter } from './mailbox.ts';
import type { Order } from './messages.ts';
import { Sockets } from './sockets.ts';

export interface SocketThread {
  order(order: Order): void;
  /** Call it once every socket has ended. */
  end(): Promise<unknown>;
}

export interface ThreadListener {
  /** There is something in the mailbox. */
  wake(): void;
  /** The thread has gone, and its sockets with it. */
  failed(error: Error): void;
}

/** Only the system's clock can be read from another thread. With any other, the same code runs in this one. */
export function startSocketThread(clock: Clock, memory: SharedArrayBuffer, listener: ThreadListener): SocketThread {
  if (clock !== systemClock) {
    const sockets = new Sockets(new MailboxWriter(memory, listener.wake), clock);
    return { order: (order) => sockets.obey(order), end: async () => {} };
  }
  const worker = new Worker(workerScript('network', import.meta.dirname), {
    workerData: { origin: clockOrigin(), memory },
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  let failure = new Error('The network thread stopped');
  const exited = (): void => listener.failed(failure);
  worker.on('message', listener.wake);
  worker.on('error', (error: Error) => (failure = error));
  worker.on('exit', exited);
  return { order: (order) => worker.postMessage(order), end: () => worker.off('exit', exited).terminate() };
}
