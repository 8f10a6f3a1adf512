import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import { formatAddress, parseAddress, type Address } from '../kit/address.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import { Network } from '../network/network.ts';
import { Connection } from './connection.ts';
import {
  AWAITING_DATA,
  CONNECTING,
  failure,
  firewalled,
  NO_ANSWER,
  STALLED,
  STREAMING,
  UNREADABLE,
} from './consoleHealth.ts';
import { DEFAULT_PORT } from './protocol.ts';
import { Receiver } from './receiver.ts';
import { replayMoveme } from './replay.ts';

const RULES = { defaultPort: DEFAULT_PORT };

/** All in seconds. Silence is counted in ticks, so that a pause of this process is not blamed on the console. */
const TICK = 0.25;
const FIRST_RETRY = 0.25;
const LONGEST_RETRY = 4;
const PATIENCE = {
  connecting: { warn: 5, giveUp: 5 },
  greeted: { warn: 2, giveUp: 15 },
  streaming: { warn: 1, giveUp: 3 },
};

export const movemeKind: ManagerKind = {
  kind: 'moveme',
  label: 'Move.me',
  address: {
    label: 'Console address',
    example: `192.168.1.20:${DEFAULT_PORT}`,
    help: `Move.me shows it on the console’s screen. The port is ${DEFAULT_PORT} if left out.`,
  },
  normaliseAddress: (typed) => formatAddress(parseAddress(typed, RULES)),
  start: (host, address) => new MovemeDriver(host, parseAddress(address, RULES)),
  replay: replayMoveme,
};

/** Keeps one console connected. */
class MovemeDriver implements Driver {
  readonly #host: ManagerHost;
  readonly #address: Address;
  readonly #receiver: Receiver;
  readonly #network: Network;
  #connection: Connection | undefined;
  #closing: Promise<unknown> = Promise.resolve();
  /** The watchdog while there is a connection, else the wait for the next. */
  #stopTimer: Dispose | undefined;
  #phase: keyof typeof PATIENCE = 'connecting';
  #health: Health | undefined;
  /** What to say if the silence goes on. */
  #suspicion = NO_ANSWER;
  #silence = 0;
  #retry = FIRST_RETRY;

  constructor(host: ManagerHost, address: Address) {
    this.#host = host;
    this.#address = address;
    this.#receiver = new Receiver(host, (request) => this.#connection?.send(request));
    this.#network = new Network(host.clock);
    this.#report(CONNECTING);
    this.#connect();
  }

  drain(): void {
    this.#network.drain();
  }

  async close(): Promise<void> {
    this.#receiver.controls.stopRumbling();
    this.#disconnect();
    await Promise.all([this.#closing, this.#network.close()]);
  }

  #connect(): void {
    this.#enter('connecting', NO_ANSWER);
    this.#receiver.expectNewStream();
    this.#stopTimer = this.#host.clock.every(TICK, () => this.#watch());
    this.#connection = new Connection(this.#address, this.#network, {
      opened: (udpPort) => this.#opened(udpPort),
      packet: (packet, arrival) => this.#receive(packet, arrival),
      count: (counter, amount) => this.#host.count(counter, amount),
      failed: (error) => this.#reconnect(failure(error)),
    });
  }

  #opened(udpPort: number): void {
    const blocked = firewalled(udpPort);
    this.#enter('greeted', blocked);
    this.#report(this.#health?.status === blocked.status ? blocked : AWAITING_DATA);
    this.#receiver.controls.stopRumbling();
  }

  #receive(packet: Buffer, arrival: number): void {
    if (!this.#receiver.receive(packet, arrival)) {
      if (this.#phase === 'greeted') this.#suspicion = UNREADABLE;
    } else if (this.#connection) {
      this.#enter('streaming', STALLED);
      this.#retry = FIRST_RETRY;
      this.#report(STREAMING);
    }
  }

  #enter(phase: keyof typeof PATIENCE, suspicion: Health): void {
    this.#phase = phase;
    this.#suspicion = suspicion;
    this.#silence = 0;
  }

  #watch(): void {
    this.#silence += TICK;
    const { warn, giveUp } = PATIENCE[this.#phase];
    if (this.#silence >= giveUp) this.#reconnect(this.#suspicion);
    else if (this.#silence >= warn) {
      this.#report(this.#suspicion);
      this.#receiver.release();
    }
  }

  #reconnect(health: Health): void {
    this.#disconnect();
    this.#stopTimer = this.#host.clock.after(this.#retry, () => this.#connect());
    this.#retry = Math.min(LONGEST_RETRY, 2 * this.#retry);
    this.#report(health);
    this.#receiver.release();
  }

  #disconnect(): void {
    this.#stopTimer?.();
    this.#closing = Promise.all([this.#closing, this.#connection?.close()]).then(() => undefined);
    this.#connection = undefined;
  }

  #report(health: Health): void {
    if (health !== this.#health) this.#host.setHealth((this.#health = health));
  }
}
