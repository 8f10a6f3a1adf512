import type { Socket as UdpSocket } from 'node:dgram';
import type { Socket } from 'node:net';
import type { Dispose } from '../../../core/base/signal.ts';
import { clamp } from '../../../core/math/scalar.ts';
import type { Clock } from '../../../core/time/clock.ts';
import {
  Code,
  GEM_COUNT,
  Header,
  HEADER_SIZE,
  MAGIC,
  STATE_CODE,
  STATE_SIZE,
  Status,
  statusAt,
  VERSION,
} from './protocol.ts';
import { Request, REQUEST_HEADER_SIZE } from './requests.ts';
import { SIMULATED_SLOT, type SimulatedGem } from './simulatedGem.ts';

const PADDED_SIZE = STATE_SIZE + 4;
/** No request is longer. A client that announces more is not speaking Move.me and is disconnected. */
const MAX_PAYLOAD = 16;
const DEFAULT_DELAY_MS = 16;
const MAX_DELAY_MS = 60_000;

/** What the simulator's clients share. */
export interface SimulatedConsole {
  clock: Clock;
  /** When it started, by `clock`. */
  origin: number;
  udp: UdpSocket;
  gem: SimulatedGem;
}

/** The simulator's side of one connection, with its own rate and packet count. */
export class SimulatedClient {
  readonly #console: SimulatedConsole;
  readonly #socket: Socket;
  #unread = Buffer.alloc(0);
  #stopStream: Dispose | undefined;
  #udpPort = 0;
  #delay = DEFAULT_DELAY_MS;
  #paused = false;
  #cameraPaused = false;
  #index = 0;

  constructor(simulated: SimulatedConsole, socket: Socket) {
    this.#console = simulated;
    this.#socket = socket;
    socket.on('data', (bytes: Buffer) => this.#read(bytes));
    socket.on('error', () => this.close());
    socket.on('close', () => this.close());
  }

  close(): void {
    this.#stopStream?.();
    this.#stopStream = undefined;
    this.#socket.destroy();
  }

  get #time(): number {
    return this.#console.clock.now() - this.#console.origin;
  }

  #read(bytes: Buffer): void {
    let unread = Buffer.concat([this.#unread, bytes]);
    while (unread.length >= REQUEST_HEADER_SIZE && !this.#socket.destroyed) {
      const size = unread.readUInt32BE(4);
      if (size > MAX_PAYLOAD) this.close();
      const end = REQUEST_HEADER_SIZE + size;
      if (size > MAX_PAYLOAD || unread.length < end) break;
      const payload = Buffer.alloc(MAX_PAYLOAD);
      unread.copy(payload, 0, REQUEST_HEADER_SIZE, end);
      this.#obey(unread.readUInt32BE(0), payload);
      unread = unread.subarray(end);
    }
    this.#unread = unread;
  }

  #obey(id: number, payload: Buffer): void {
    const first = payload.readUInt32BE(0);
    if (id === Request.init) this.#udpPort = first <= 0xffff ? first : 0;
    else if (id === Request.delay) this.#delay = clamp(first, 1, MAX_DELAY_MS);
    else if (id === Request.pause || id === Request.resume) this.#paused = id === Request.pause;
    else {
      this.#control(id, first, payload);
      return;
    }
    this.#stopStream?.();
    const streams = this.#udpPort !== 0 && !this.#paused;
    this.#stopStream = streams ? this.#console.clock.every(this.#delay / 1000, () => this.#sendState()) : undefined;
  }

  #control(id: number, slot: number, payload: Buffer): void {
    const { gem } = this.#console;
    if (id === Request.pauseCamera || id === Request.resumeCamera) this.#cameraPaused = id === Request.pauseCamera;
    if (id === Request.trackHues) gem.trackHue(payload.readUInt32BE(4 * SIMULATED_SLOT), this.#time);
    if (slot !== SIMULATED_SLOT) return;
    if (id === Request.calibrate) gem.calibrate(this.#time);
    if (id === Request.reset) gem.reset();
    if (id === Request.rumble) gem.rumble = Math.min(255, payload.readUInt32BE(4));
    if (id === Request.forceColor) {
      const channel = (at: number): number => clamp(payload.readFloatBE(at) || 0, 0, 1);
      gem.forceColor([channel(4), channel(8), channel(12)]);
    }
  }

  #sendState(): void {
    const { remoteAddress } = this.#socket;
    if (!remoteAddress) return;
    const packet = Buffer.alloc(PADDED_SIZE);
    packet.writeUInt32BE(MAGIC, Header.magic);
    packet.writeUInt32BE(VERSION, Header.version);
    packet.writeUInt32BE(STATE_CODE, Header.code);
    packet.writeUInt32BE(PADDED_SIZE - HEADER_SIZE, Header.length);
    packet.writeUInt32BE(this.#index++ >>> 0, Header.index);
    packet.writeUInt32BE(this.#delay, Header.delay);
    packet.writeUInt32BE(this.#cameraPaused ? 1 : 0, Header.cameraPaused);
    for (let slot = 0; slot < GEM_COUNT; slot++) packet.writeUInt32BE(Code.notConnected, statusAt(slot) + Status.code);
    this.#console.gem.write(packet, this.#time);
    this.#console.udp.send(packet, this.#udpPort, remoteAddress);
  }
}
