import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { writingJson } from '../base/pieces.ts';
import { inSlices } from '../base/slices.ts';

/** Text, or the bytes of a binary message. */
export type Message = string | Uint8Array;

/** All that is sent on one WebSocket goes through here, so that nothing falls between the fragments of a message. */
export class Outbox {
  readonly #socket: WebSocket;
  readonly #closed = new AbortController();
  /** While fragments are leaving: what is to follow them. */
  #waiting: Message[] | undefined;

  constructor(socket: WebSocket) {
    this.#socket = socket;
  }

  get unsentBytes(): number {
    return this.#socket.bufferedAmount;
  }

  /** All that it was given has been handed to the system. */
  get idle(): boolean {
    return !this.#waiting && this.unsentBytes === 0;
  }

  get closed(): boolean {
    return this.#closed.signal.aborted;
  }

  send(message: Message): void {
    if (this.#waiting) this.#waiting.push(message);
    else this.#socket.send(message);
  }

  /**
   * Writes a message as JSON over many turns of the engine, in which others may overtake it, and then sends it in
   * fragments. One at a time. Rejects if the outbox is closed meanwhile.
   */
  async sendLarge(message: Record<string, unknown>): Promise<void> {
    const { signal } = this.#closed;
    // The turn that made a large change has done enough.
    await nextTurn();
    await inSlices(this.#sending(await inSlices(writingJson(message), signal)), signal);
  }

  close(): void {
    this.#closed.abort();
    this.#socket.terminate();
  }

  *#sending(parts: Buffer[]): Generator<void, void> {
    const waiting: Message[] = (this.#waiting = []);
    for (const [index, part] of parts.entries()) {
      yield this.#socket.send(part, { binary: false, fin: index === parts.length - 1 });
    }
    this.#waiting = undefined;
    for (const message of waiting) this.#socket.send(message);
  }
}
