import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import { formatAddress, parseAddress, type Address } from '../kit/address.ts';
import { AXIS_OPTIONS } from '../kit/axes.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import { watchSilence } from '../kit/silence.ts';
import { Network, type NetworkSocket } from '../network/network.ts';
import { COOKIE, DEFAULT_PORT, MessageStream } from './codec.ts';
import { CONNECTED, CONNECTING, failure, NO_ANSWER, UNREADABLE } from './health.ts';
import { VrpnReceiver } from './receiver.ts';

/** In seconds. */
const FIRST_RETRY = 0.25;
const LONGEST_RETRY = 4;
const GREETING_PATIENCE = 5;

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
  start: (host, address, greeting) => new VrpnDriver(host, parse(address), greeting !== undefined),
  replay: (host) => new VrpnReceiver(host),
};

/** Keeps one server connected. */
class VrpnDriver implements Driver {
  readonly ready: Promise<void> | undefined;
  readonly #answered = Promise.withResolvers<void>();
  readonly #host: ManagerHost;
  readonly #address: Address;
  readonly #receiver: VrpnReceiver;
  readonly #network: Network;
  #socket: NetworkSocket | undefined;
  /** The wait for the server's cookie, or for the next attempt. */
  #stopTimer: Dispose | undefined;
  #retry = FIRST_RETRY;

  /** Only a simulator is waited for, so that its performer is listed as soon as the manager is. */
  constructor(host: ManagerHost, address: Address, simulated: boolean) {
    this.ready = simulated ? this.#answered.promise : undefined;
    this.#host = host;
    this.#address = address;
    this.#receiver = new VrpnReceiver(host);
    this.#network = new Network(host.clock);
    host.setHealth(CONNECTING);
    this.#connect();
  }

  drain(): void {
    this.#network.drain();
  }

  async close(): Promise<void> {
    this.#disconnect();
    this.#receiver.close();
    await this.#network.close();
  }

  #connect(): void {
    const stream = new MessageStream();
    this.#stopTimer = watchSilence(this.#host.clock, GREETING_PATIENCE, () => this.#reconnect(NO_ANSWER)).stop;
    this.#socket = this.#network.connect(this.#address, {
      received: (chunk, arrival) => this.#read(stream, chunk, arrival),
      count: (counter, amount) => this.#host.count(counter, amount),
      ended: (error) => this.#reconnect(failure(error)),
    });
    this.#socket.write(COOKIE);
  }

  #read(stream: MessageStream, chunk: Buffer, arrival: number): void {
    this.#answered.resolve();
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
    this.#answered.resolve();
    this.#stopTimer?.();
    this.#socket?.close();
    this.#socket = undefined;
  }
}
