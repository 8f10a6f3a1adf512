import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { codeOf } from '../../core/base/errors.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { Health } from '../../core/devices/info.ts';
import type { Clock } from '../../core/time/clock.ts';
import { causeOf } from '../base/files.ts';
import { formatAddress, type Address } from '../devices/kit/address.ts';
import { closeSocket, LOOPBACK } from '../devices/udp/socket.ts';

const RETRY_SECONDS = 2;
/** Systems report a refusal only about once a second, so an error stands for longer than that. */
const ERROR_SECONDS = 3;
/** Beyond this many waiting datagrams, new samples are dropped. */
const MAX_QUEUED = 64;

const CONNECTING: Health = { level: 'waiting', status: 'connecting' };
const CAUSES = new Map([
  ['ENOTFOUND', 'no computer has that name'],
  ['EAI_AGAIN', 'the name cannot be looked up'],
  ['ENETUNREACH', 'no network leads there'],
  ['EHOSTUNREACH', 'that computer does not answer'],
  ['EACCES', 'it is a broadcast address, or a firewall forbids it'],
]);

/** A socket that sends to one address. It is connected, since only then does the system report refusals. */
export class Link {
  errors = 0;
  readonly #clock: Clock;
  readonly #address: Address;
  #socket: Socket | undefined;
  #attempt: Promise<void>;
  #trouble: { health: Health; until: number } | undefined;
  #stopRetry: Dispose | undefined;
  #closed = false;

  constructor(clock: Clock, address: Address) {
    this.#clock = clock;
    this.#address = address;
    this.#attempt = this.#connect();
  }

  /** Resolves when the present attempt to connect is over, however it went. */
  get ready(): Promise<void> {
    return this.#attempt;
  }

  /** Undefined while all is well. */
  get trouble(): Health | undefined {
    if (!this.#socket) return this.#trouble?.health ?? CONNECTING;
    return this.#trouble && this.#clock.now() < this.#trouble.until ? this.#trouble.health : undefined;
  }

  /** Returns whether the system took them. */
  send(datagrams: readonly Buffer[]): boolean {
    if (!this.#socket) return false;
    if (this.#socket.getSendQueueCount() > MAX_QUEUED) {
      this.#fail(new Error('the network is too slow for this rate'));
      return false;
    }
    for (const bytes of datagrams) this.#socket.send(bytes, (error) => error && this.#fail(error));
    return true;
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#stopRetry?.();
    await this.#attempt;
    const socket = this.#socket;
    this.#socket = undefined;
    if (socket) await closeSocket(socket);
  }

  async #connect(): Promise<void> {
    let socket: Socket | undefined;
    try {
      // Receivers on a stage listen on IPv4, also under a name that has both kinds of address.
      const { address, family } = await lookup(this.#address.host, { order: 'ipv4first' });
      socket = createSocket(family === 6 ? 'udp6' : 'udp4');
      // A stream within this computer opens no port to the network.
      const local = address.startsWith('127.') ? LOOPBACK : address === '::1' ? address : undefined;
      await once(socket.bind(0, local), 'listening');
      socket.connect(this.#address.port, address);
      await once(socket, 'connect');
      this.#socket = socket.on('error', (error) => this.#fail(error));
      this.#trouble = undefined;
    } catch (error) {
      if (socket) await closeSocket(socket);
      this.#fail(error);
      if (this.#closed) return;
      this.#stopRetry = this.#clock.after(RETRY_SECONDS, () => void (this.#attempt = this.#connect()));
    }
  }

  #fail(error: unknown): void {
    const code = codeOf(error) ?? '';
    const where = formatAddress(this.#address);
    const health: Health = ['ECONNREFUSED', 'ECONNRESET'].includes(code)
      ? {
          level: 'warning',
          status: 'nothing is listening',
          advice: `Start the receiver at ${where}, or check its port.`,
        }
      : {
          level: 'error',
          status: 'cannot send',
          advice: `Cannot send to ${where}: ${CAUSES.get(code) ?? causeOf(error)}. Backlot keeps trying.`,
        };
    this.errors++;
    this.#trouble = { health, until: this.#clock.now() + ERROR_SECONDS };
  }
}
