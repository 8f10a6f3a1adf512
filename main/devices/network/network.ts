import type { Clock } from '../../../core/time/clock.ts';
import type { Address } from '../kit/address.ts';
import { Exchange, type SocketListener } from './exchange.ts';
import type { Opening } from './messages.ts';

export interface NetworkSocket {
  /** For a stream. */
  write(bytes: Uint8Array): void;
  /** Its listener hears nothing more, not even that it has ended. */
  close(): void;
}

/** By clock, and so by engine. */
const shared = new Map<Clock, { exchange: Exchange; users: number }>();

/**
 * A driver's sockets. Those of all drivers lie in one thread, so that a busy engine does not shift their packets' times.
 * The thread ends when the last `Network` is closed.
 */
export class Network {
  readonly #clock: Clock;
  readonly #share: { exchange: Exchange; users: number };
  /** For each socket, what resolves when it has ended. */
  readonly #open = new Map<NetworkSocket, Promise<void>>();
  #closing: Promise<void> | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#share = shared.get(clock) ?? { exchange: new Exchange(clock), users: 0 };
    this.#share.users++;
    shared.set(clock, this.#share);
  }

  /** Binds a UDP socket, and joins a multicast group if one is given. */
  listen(address: Address, listener: SocketListener, group = ''): NetworkSocket {
    return this.#add(listener, { type: 'listen', address, group });
  }

  /** Opens a TCP stream. */
  connect(address: Address, listener: SocketListener): NetworkSocket {
    return this.#add(listener, { type: 'connect', address });
  }

  /** Delivers what waits, to every driver. */
  drain(): void {
    this.#share.exchange.drain();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    for (const socket of this.#open.keys()) socket.close();
    await Promise.all(this.#open.values());
    if (--this.#share.users > 0) return;
    shared.delete(this.#clock);
    await this.#share.exchange.close();
  }

  #add(listener: SocketListener, opening: Opening): NetworkSocket {
    const { exchange } = this.#share;
    const ended = Promise.withResolvers<void>();
    let heard: SocketListener | undefined = listener;
    const socket = exchange.add({
      received: (bytes, arrival, sender) => heard?.received(bytes, arrival, sender),
      listening: (bound) => heard?.listening?.(bound),
      count: (counter, amount) => heard?.count(counter, amount),
      ended: (error) => {
        this.#open.delete(handle);
        ended.resolve();
        heard?.ended(error);
      },
    });
    const handle: NetworkSocket = {
      write: (bytes) => exchange.order({ type: 'write', socket, bytes: new Uint8Array(bytes) }),
      close() {
        heard = undefined;
        exchange.order({ type: 'close', socket });
      },
    };
    this.#open.set(handle, ended.promise);
    exchange.order({ ...opening, socket });
    return handle;
  }
}
