import type { Clock } from '../../../core/time/clock.ts';
import { MailboxReader, RecordKind, type RecordListener } from './mailbox.ts';
import { MAILBOX_BYTES, type Order, type SocketEvent } from './messages.ts';
import { startSocketThread, type SocketThread } from './thread.ts';

/** Packets come while others are read. After this many rounds the rest waits its turn, so a flood stalls nothing. */
const MAX_ROUNDS = 3;

export interface Bound {
  port: number;
  /** When it began to listen: no packet's arrival is earlier. */
  time: number;
  /** Why the multicast group could not be joined. */
  groupError?: string;
}

export interface SocketListener {
  /** A datagram, or a piece of a stream. `sender` is a datagram's IP address. */
  received(bytes: Buffer, arrival: number, sender: string): void;
  listening?(bound: Bound): void;
  count(counter: string, amount: number): void;
  /** It could not be opened, or has closed. Without an error, the other side hung up. */
  ended(error?: Error): void;
}

/** The engine's end of the socket thread: it hands what all sockets have received to their listeners, oldest first. */
export class Exchange {
  readonly #clock: Clock;
  readonly #listeners = new Map<number, SocketListener>();
  #running: { thread: SocketThread; mailbox: MailboxReader } | undefined;
  #lastSocket = 0;
  #draining = false;
  #later: NodeJS.Immediate | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Gives the number for a socket's orders. The thread starts with the first, and again after a failure. */
  add(listener: SocketListener): number {
    this.#running ??= this.#start();
    this.#listeners.set(++this.#lastSocket, listener);
    return this.#lastSocket;
  }

  order(order: Order): void {
    this.#running?.thread.order(order);
  }

  readonly drain = (): void => {
    const mailbox = this.#running?.mailbox;
    if (!mailbox || this.#draining) return;
    let done = false;
    this.#draining = true;
    try {
      for (let round = 0; round < MAX_ROUNDS && !done; round++) done = mailbox.read(this.#dispatch);
    } finally {
      this.#draining = false;
      if (!done) this.#later ??= setImmediate(this.#resume);
    }
  };

  async close(): Promise<void> {
    const thread = this.#running?.thread;
    this.#running = undefined;
    clearImmediate(this.#later);
    await thread?.end();
  }

  #start(): { thread: SocketThread; mailbox: MailboxReader } {
    const memory = new SharedArrayBuffer(MAILBOX_BYTES);
    const thread = startSocketThread(this.#clock, memory, { wake: this.drain, failed: (error) => this.#fail(error) });
    return { thread, mailbox: new MailboxReader(memory) };
  }

  readonly #resume = (): void => {
    this.#later = undefined;
    this.drain();
  };

  readonly #dispatch: RecordListener = (kind, socket, bytes, arrival, sender) => {
    const listener = this.#listeners.get(socket);
    if (kind === RecordKind.packet) return listener?.received(bytes, arrival, sender);
    const event = JSON.parse(bytes.toString()) as SocketEvent;
    if (event.type === 'listening') listener?.listening?.({ ...event, time: arrival });
    else if (event.type === 'count') listener?.count(event.counter, event.amount);
    else this.#end(socket, event.error && Object.assign(new Error(), event.error));
  };

  #end(socket: number, error: Error | undefined): void {
    const listener = this.#listeners.get(socket);
    this.#listeners.delete(socket);
    listener?.ended(error);
  }

  #fail(error: Error): void {
    this.drain();
    this.#running = undefined;
    for (const socket of [...this.#listeners.keys()]) this.#end(socket, error);
  }
}
