import type { WebSocket } from 'ws';
import { Signal } from '../../../core/base/signal.ts';
import { CLOSE, MESSAGE_LIMIT, SILENCE } from '../../../core/phone/link.ts';
import { parsePhoneMessage, type PhoneMessage, type StudioMessage } from '../../../core/phone/messages.ts';
import type { ManagerHost } from '../kit/driver.ts';
import { watchSilence, type SilenceWatch } from '../kit/silence.ts';

const MAX_UNSENT_BYTES = 2 ** 20;

/** One WebSocket. It passes on valid messages only, and ends when the other side floods it or falls silent. */
export class Link {
  readonly received = new Signal<PhoneMessage>();
  readonly ended = new Signal();
  readonly #socket: WebSocket;
  readonly #host: ManagerHost;
  readonly #silence: SilenceWatch;
  #allowance = MESSAGE_LIMIT.burst;
  #counted: number;
  #open = true;

  constructor(socket: WebSocket, host: ManagerHost) {
    const { clock } = host;
    this.#socket = socket;
    this.#host = host;
    this.#counted = clock.now();
    this.#silence = watchSilence(clock, SILENCE, () => this.close());
    socket.on('close', () => this.close());
    socket.on('error', () => this.#refuse('malformed'));
    socket.on('ping', () => this.#admit());
    socket.on('pong', () => this.#admit());
    socket.on('message', (data: Buffer, binary) => {
      if (!this.#admit()) return;
      const message = binary ? undefined : parsePhoneMessage(data.toString());
      if (!message) return this.#refuse('malformed');
      this.#silence.heard();
      this.received.emit(message);
    });
  }

  send(message: StudioMessage | Buffer): void {
    if (this.#socket.bufferedAmount > MAX_UNSENT_BYTES) this.close();
    else this.#socket.send(Buffer.isBuffer(message) ? message : JSON.stringify(message));
  }

  /** With a code the other side is told why. */
  close(code?: number): void {
    if (!this.#open) return;
    this.#open = false;
    this.#silence.stop();
    if (code === undefined) this.#socket.terminate();
    else this.#socket.close(code);
    this.ended.emit();
  }

  #admit(): boolean {
    const now = this.#host.clock.now();
    const { rate, burst } = MESSAGE_LIMIT;
    this.#allowance = Math.min(burst, this.#allowance + (now - this.#counted) * rate) - 1;
    this.#counted = now;
    if (this.#allowance < 0) {
      this.#refuse('too fast');
      this.#socket.terminate();
    }
    return this.#open;
  }

  #refuse(reason: string): void {
    if (this.#open) this.#host.count(reason);
    this.close(CLOSE.misuse);
  }
}
