import { connect, type Socket } from 'node:net';
import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import { formatAddress, parseAddress, type Address } from '../kit/address.ts';
import { AXIS_OPTIONS } from '../kit/axes.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import { COOKIE, DEFAULT_PORT, MessageStream } from './codec.ts';
import { CONNECTED, CONNECTING, failure, NO_ANSWER, UNREADABLE } from './health.ts';
import { VrpnReceiver } from './receiver.ts';

/** In seconds. */
const FIRST_RETRY = 0.25;
const LONGEST_RETRY = 4;
const GREETING_PATIENCE = 5;
/** A server of buttons may be silent for hours, so it is left to TCP to notice one that has vanished. */
const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelay: 2000 };

/** Accepts VRPN's own spelling, `Tracker0@tcp://host`. A server sends all its devices whichever is named. */
function parse(typed: string): Address {
  return parseAddress(typed.trim().replace(/^([^@]*@)?(tcp:\/\/)?/i, ''), { defaultPort: DEFAULT_PORT });
}

export const vrpnKind: ManagerKind = {
  kind: 'vrpn',
  label: 'VRPN',
  address: {
    label: 'Server address',
    example: `192.168.1.30:${DEFAULT_PORT}`,
    help: `The port is ${DEFAULT_PORT} if left out. Poses are read with Y up; for Z up set Axes to +X -Z +Y.`,
  },
  options: [
    ...AXIS_OPTIONS,
    {
      name: 'SprungAnalogs',
      label: 'Analogs are sprung',
      default: false,
      help: 'They return to 0 when the server is lost, as sticks should. Otherwise they hold.',
    },
  ],
  normaliseAddress: (typed) => formatAddress(parse(typed)),
  start: (host, address) => new VrpnDriver(host, parse(address)),
  replay: (host) => new VrpnReceiver(host),
};

/** Keeps one server connected. */
class VrpnDriver implements Driver {
  readonly #host: ManagerHost;
  readonly #address: Address;
  readonly #receiver: VrpnReceiver;
  #socket: Socket | undefined;
  #closed: Promise<unknown> = Promise.resolve();
  /** The wait for the server's cookie, or for the next attempt. */
  #stopTimer: Dispose | undefined;
  #retry = FIRST_RETRY;

  constructor(host: ManagerHost, address: Address) {
    this.#host = host;
    this.#address = address;
    this.#receiver = new VrpnReceiver(host);
    host.setHealth(CONNECTING);
    this.#connect();
  }

  async close(): Promise<void> {
    this.#disconnect();
    this.#receiver.close();
    await this.#closed;
  }

  #connect(): void {
    const socket = (this.#socket = connect({ ...this.#address, ...KEEP_ALIVE, noDelay: true }));
    const stream = new MessageStream();
    const lost = (error?: Error): void => {
      if (socket === this.#socket) this.#reconnect(failure(error));
    };
    this.#closed = new Promise((resolve) => socket.once('close', resolve));
    this.#stopTimer = this.#host.clock.after(GREETING_PATIENCE, () => this.#reconnect(NO_ANSWER));
    socket.on('error', lost).on('end', lost);
    socket.on('data', (chunk: Buffer) => socket === this.#socket && this.#read(stream, chunk));
    socket.write(COOKIE);
  }

  #read(stream: MessageStream, chunk: Buffer): void {
    const arrival = this.#host.clock.now();
    const greeted = stream.greeted;
    if (!stream.push(chunk, (message) => this.#receiver.receive(message, arrival))) this.#reconnect(UNREADABLE);
    else if (stream.greeted && !greeted) {
      this.#stopTimer?.();
      this.#retry = FIRST_RETRY;
      this.#host.setHealth(CONNECTED);
    }
  }

  #reconnect(health: Health): void {
    this.#disconnect();
    this.#stopTimer = this.#host.clock.after(this.#retry, () => this.#connect());
    this.#retry = Math.min(LONGEST_RETRY, 2 * this.#retry);
    this.#host.setHealth(health);
    this.#receiver.disconnect();
  }

  #disconnect(): void {
    this.#stopTimer?.();
    this.#socket?.destroy();
    this.#socket = undefined;
  }
}
