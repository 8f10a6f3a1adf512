import type { Channel, FromReader, HidCall, HidHandle, HidInterface, HidListener, HidPort, ToReader } from './port.ts';

export interface ClientChannel extends Channel<ToReader, FromReader> {
  /** The next message that has arrived and not been handled, if any. */
  takeWaiting(): FromReader | undefined;
}

/** The engine's end of a `HidReader`. */
export class HidClient implements HidPort {
  readonly #channel: ClientChannel;
  readonly #endThread: () => Promise<unknown>;
  readonly #calls = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  readonly #listeners = new Map<number, HidListener>();
  #lastId = 0;
  #failure: string | undefined;

  constructor(channel: ClientChannel, endThread: () => Promise<unknown>) {
    this.#channel = channel;
    this.#endThread = endThread;
    channel.on('message', (message) => this.#receive(message));
  }

  list(): Promise<HidInterface[]> {
    return this.#call({ type: 'list' });
  }

  async open(path: string, listener: HidListener): Promise<HidHandle> {
    const handle = ++this.#lastId;
    await this.#call({ type: 'open', handle, path }, () => this.#listeners.set(handle, listener));
    return {
      write: (report) => this.#call({ type: 'write', handle, report }),
      feature: (id, length) => this.#call({ type: 'feature', handle, id, length }),
      close: async () => {
        if (this.#listeners.delete(handle)) await this.#call({ type: 'close', handle }).catch(() => {});
      },
    };
  }

  drain(): void {
    for (let message; (message = this.#channel.takeWaiting());) this.#receive(message);
  }

  async close(): Promise<void> {
    this.#listeners.clear();
    // A thread cannot end while it reads a silent device.
    await this.#call({ type: 'closeAll' }).catch(() => {});
    await this.#endThread();
    this.fail('The HID reader is closed.');
  }

  /** The thread has gone: every device ends and every call is refused. */
  fail(reason: string): void {
    this.#failure ??= reason;
    for (const call of this.#calls.values()) call.reject(new Error(reason));
    this.#calls.clear();
    for (const handle of this.#listeners.keys()) this.#end(handle, reason);
  }

  /** `succeeded` runs before any later message is handled. */
  #call<Result>(call: HidCall, succeeded?: () => void): Promise<Result> {
    if (this.#failure !== undefined) return Promise.reject(new Error(this.#failure));
    return new Promise((fulfil, reject) => {
      const id = ++this.#lastId;
      const resolve = (result: unknown): void => {
        succeeded?.();
        fulfil(result as Result);
      };
      this.#calls.set(id, { resolve, reject });
      this.#channel.postMessage({ type: 'call', id, call });
    });
  }

  #receive(message: FromReader): void {
    if (message.type === 'ended') return this.#end(message.handle, message.reason);
    if (message.type === 'answer') {
      const call = this.#calls.get(message.id);
      this.#calls.delete(message.id);
      return message.error === undefined ? call?.resolve(message.result) : call?.reject(new Error(message.error));
    }
    this.#channel.postMessage({ type: 'taken' });
    if (message.dropped > 0) this.#listeners.get(message.handle)?.dropped(message.dropped);
    for (const { bytes, arrival } of message.reports) this.#listeners.get(message.handle)?.report(bytes, arrival);
  }

  #end(handle: number, reason: string): void {
    const listener = this.#listeners.get(handle);
    this.#listeners.delete(handle);
    listener?.ended(reason);
  }
}
