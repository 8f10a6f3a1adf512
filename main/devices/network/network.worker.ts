import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { systemClockFrom } from '../../base/systemClock.ts';
import { MailboxWriter } from './mailbox.ts';
import type { Order } from './messages.ts';
import { Sockets } from './sockets.ts';

const { origin, memory } = workerData as { origin: number; memory: SharedArrayBuffer };
const port = parentPort as MessagePort;
const sockets = new Sockets(new MailboxWriter(memory, () => port.postMessage(0)), systemClockFrom(origin));

port.on('message', (order: Order) => sockets.obey(order));
