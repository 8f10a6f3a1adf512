import { createSocket, type Socket as UdpSocket } from 'node:dgram';
import { connect, type Socket } from 'node:net';
import type { Clock } from '../../../core/time/clock.ts';
import type { Address } from '../kit/address.ts';
import { encodeRequest, Request } from './requests.ts';

/** 250 packets a second: at least one for every step of the 240 Hz evaluation grid. */
const PACKET_DELAY_MS = 4;
/** Holds the stream while the engine is busy. */
const RECEIVE_BUFFER_BYTES = 4 * 1024 * 1024;

export interface ConnectionListener {
  /** The console has been asked to send to this UDP port. */
  opened(udpPort: number): void;
  packet(packet: Buffer, arrival: number): void;
  /** A datagram came from another machine. */
  stranger(): void;
  /** Without an error, the console hung up. */
  failed(error?: Error): void;
}

/** One attempt at a console: a TCP socket for requests and a UDP socket for state. Silent once closed. */
export class Connection {
  readonly #clock: Clock;
  readonly #tcp: Socket;
  #listener: ConnectionListener | undefined;
  #udp: UdpSocket | undefined;
  #open = false;

  constructor(address: Address, clock: Clock, listener: ConnectionListener) {
    this.#clock = clock;
    this.#listener = listener;
    this.#tcp = connect({ ...address, noDelay: true })
      .on('connect', () => this.#listen())
      .on('error', (error) => this.#listener?.failed(error))
      .on('close', () => this.#listener?.failed())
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
    const udp = this.#udp;
    await Promise.all([
      udp && new Promise<void>((resolve) => udp.close(resolve)),
      this.#tcp.closed || new Promise((resolve) => this.#tcp.once('close', resolve).destroy()),
    ]);
  }

  /** Binds only the interface that reaches the console. */
  #listen(): void {
    const { localAddress, remoteAddress, remoteFamily } = this.#tcp;
    if (!localAddress || !remoteAddress) {
      this.#listener?.failed();
      return;
    }
    const udp = (this.#udp = createSocket(remoteFamily === 'IPv6' ? 'udp6' : 'udp4'));
    udp.on('error', (error) => this.#listener?.failed(error));
    udp.on('message', (packet, sender) => {
      const arrival = this.#clock.now();
      if (sender.address === remoteAddress) this.#listener?.packet(packet, arrival);
      else this.#listener?.stranger();
    });
    udp.bind(0, localAddress, () => this.#greet(udp));
  }

  #greet(udp: UdpSocket): void {
    if (!this.#listener) return;
    try {
      udp.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    } catch {
      // Some systems refuse a size above their limit; their default still works.
    }
    const { port } = udp.address();
    this.#open = true;
    this.send(encodeRequest(Request.init, [port]));
    this.send(encodeRequest(Request.delay, [PACKET_DELAY_MS]));
    this.send(encodeRequest(Request.pauseCamera));
    this.#listener.opened(port);
  }
}
