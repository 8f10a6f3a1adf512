import { connect, type Socket } from 'node:net';
import type { Address } from '../kit/address.ts';
import type { Network, NetworkSocket } from '../network/network.ts';
import { encodeRequest, Request } from './requests.ts';

/** 250 packets a second: at least one for every step of the 240 Hz evaluation grid. */
const PACKET_DELAY_MS = 4;

export interface ConnectionListener {
  /** The console has been asked to send to this UDP port. */
  opened(udpPort: number): void;
  packet(packet: Buffer, arrival: number): void;
  count(counter: string, amount: number): void;
  /** Without an error, the console hung up. */
  failed(error?: Error): void;
}

/** One attempt at a console: a TCP socket for requests and a UDP socket for state. Silent once closed. */
export class Connection {
  readonly #network: Network;
  readonly #tcp: Socket;
  #listener: ConnectionListener | undefined;
  #udp: NetworkSocket | undefined;
  #open = false;

  constructor(address: Address, network: Network, listener: ConnectionListener) {
    this.#network = network;
    this.#listener = listener;
    this.#tcp = connect({ ...address, noDelay: true })
      .on('connect', () => this.#listen())
      .on('error', (error) => this.#fail(error))
      .on('close', () => this.#fail())
      .resume();
  }

  /** Does nothing before the handshake. */
  send(request: Buffer): void {
    if (this.#open) this.#tcp.write(request);
  }

  /** Call it once. */
  async close(): Promise<void> {
    this.#listener = undefined;
    this.#open = false;
    this.#udp?.close();
    if (!this.#tcp.closed) await new Promise((resolve) => this.#tcp.once('close', resolve).destroy());
  }

  /** What the console sent before it hung up still counts. */
  #fail(error?: Error): void {
    if (this.#listener) this.#network.drain();
    this.#listener?.failed(error);
  }

  /** Binds only the interface that reaches the console. */
  #listen(): void {
    const { localAddress, remoteAddress } = this.#tcp;
    if (!localAddress || !remoteAddress) {
      this.#listener?.failed();
      return;
    }
    this.#udp = this.#network.listen(
      { host: localAddress, port: 0 },
      {
        listening: ({ port }) => this.#greet(port),
        received: (packet, arrival, sender) =>
          sender === remoteAddress ? this.#listener?.packet(packet, arrival) : this.#listener?.count('foreign', 1),
        count: (counter, amount) => this.#listener?.count(counter, amount),
        ended: (error) => this.#listener?.failed(error),
      },
    );
  }

  #greet(port: number): void {
    this.#open = true;
    this.send(encodeRequest(Request.init, [port]));
    this.send(encodeRequest(Request.delay, [PACKET_DELAY_MS]));
    this.send(encodeRequest(Request.pauseCamera));
    this.#listener?.opened(port);
  }
}
