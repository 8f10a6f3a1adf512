import { createSocket, type Socket as UdpSocket } from 'node:dgram';
import { connect } from 'node:net';
import { codeOf, messageOf } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { Address } from '../kit/address.ts';
import { RecordKind, type MailboxWriter } from './mailbox.ts';
import { MAX_WAITING, OVERFLOW, type Order, type SocketEvent } from './messages.ts';

/** The system's buffer holds the stream while the whole process stands still. */
const RECEIVE_BUFFER = { most: 64 * 2 ** 20, least: 2 ** 18 };
/** A server of buttons may be silent for hours, so it is left to TCP to notice one that has vanished. */
const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelay: 2000 };
/** How often a socket that has had its share of the mailbox looks for room. */
const RETRY_SECONDS = 0.05;

interface Handle {
  write?(bytes: Uint8Array): void;
  close(): void;
}

/**
 * Owns sockets and stamps what they receive. It belongs in a thread that does nothing else. A socket that has had its
 * share of the mailbox drops new datagrams and counts them, or pauses its stream.
 */
export class Sockets {
  readonly #mailbox: MailboxWriter;
  readonly #clock: Clock;
  readonly #handles = new Map<number, Handle>();

  constructor(mailbox: MailboxWriter, clock: Clock) {
    this.#mailbox = mailbox;
    this.#clock = clock;
  }

  obey(order: Order): void {
    const { socket } = order;
    if (order.type === 'write') return this.#handles.get(socket)?.write?.(order.bytes);
    if (order.type === 'close') return this.#handles.get(socket)?.close();
    const outlet = new Outlet(this.#mailbox, this.#clock, socket, () => this.#handles.delete(socket));
    const handle = order.type === 'listen' ? listen(order.address, order.group, outlet) : dial(order.address, outlet);
    this.#handles.set(socket, handle);
  }
}

function listen({ host, port }: Address, group: string, outlet: Outlet): Handle {
  const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4');
  let state: 'binding' | 'bound' | 'closing' = 'binding';
  let dropped = 0;
  const close = (error?: Error): void => {
    if (state !== 'closing') socket.close(() => outlet.end(error));
    state = 'closing';
  };
  const reportDropped = (): void => {
    outlet.tell({ type: 'count', counter: OVERFLOW, amount: dropped });
    dropped = 0;
  };
  socket.on('message', (bytes, { address }) => {
    if (outlet.hasRoom) outlet.pass(bytes, address);
    else if (dropped++ === 0) outlet.whenRoom(reportDropped);
  });
  socket.on('error', (error) => {
    // A bound socket outlives an error in receiving.
    if (state !== 'bound') close(error);
    else if (outlet.hasRoom) outlet.tell({ type: 'count', counter: 'socket errors', amount: 1 });
  });
  socket.bind(port, host, () => {
    state = 'bound';
    enlargeBuffer(socket);
    outlet.tell({ type: 'listening', port: socket.address().port, groupError: join(socket, group) });
  });
  return { close };
}

/** Linux silently gives less than it is asked for, and macOS refuses. */
function enlargeBuffer(socket: UdpSocket): void {
  for (let size = RECEIVE_BUFFER.most; size >= RECEIVE_BUFFER.least; size = Math.floor(size * 0.75)) {
    try {
      return socket.setRecvBufferSize(size);
    } catch {
      continue;
    }
  }
}

/** Says what went wrong, if anything. */
function join(socket: UdpSocket, group: string): string | undefined {
  try {
    if (group) socket.addMembership(group);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function dial(address: Address, outlet: Outlet): Handle {
  const socket = connect({ ...address, ...KEEP_ALIVE, noDelay: true });
  let failure: Error | undefined;
  socket.on('error', (error) => (failure = error));
  socket.on('end', () => socket.destroy());
  socket.on('close', () => outlet.end(failure));
  socket.on('data', (bytes: Buffer) => {
    outlet.pass(bytes, '');
    if (outlet.hasRoom) return;
    socket.pause();
    outlet.whenRoom(() => socket.resume());
  });
  return { write: (bytes) => void socket.write(bytes), close: () => void socket.destroy() };
}

/** One socket's way into the mailbox, and its share of it. */
class Outlet {
  readonly #mailbox: MailboxWriter;
  readonly #clock: Clock;
  readonly #socket: number;
  readonly #ended: () => void;
  #round = 0;
  #packets = 0;
  #bytes = 0;
  #stopWaiting: Dispose | undefined;

  constructor(mailbox: MailboxWriter, clock: Clock, socket: number, ended: () => void) {
    this.#mailbox = mailbox;
    this.#clock = clock;
    this.#socket = socket;
    this.#ended = ended;
  }

  get hasRoom(): boolean {
    const { round, used } = this.#mailbox;
    if (round !== this.#round) this.#packets = this.#bytes = 0;
    this.#round = round;
    return this.#packets < MAX_WAITING.packets && this.#bytes < MAX_WAITING.bytes && used < MAX_WAITING.bytesInAll;
  }

  pass(bytes: Buffer, sender: string): void {
    this.#write(RecordKind.packet, bytes, sender);
  }

  tell(event: SocketEvent): void {
    this.#write(RecordKind.event, Buffer.from(JSON.stringify(event)), '');
  }

  whenRoom(callback: () => void): void {
    this.#stopWaiting?.();
    this.#stopWaiting = this.#clock.after(RETRY_SECONDS, () => (this.hasRoom ? callback() : this.whenRoom(callback)));
  }

  end(error?: Error): void {
    this.#stopWaiting?.();
    this.#ended();
    this.tell({ type: 'ended', error: error && { message: error.message, code: codeOf(error) } });
  }

  #write(kind: number, bytes: Buffer, sender: string): void {
    this.#packets++;
    this.#bytes += bytes.length;
    this.#mailbox.write(kind, this.#socket, bytes, this.#clock.now(), sender);
  }
}
