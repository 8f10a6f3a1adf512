import { networkTraffic } from '../kit/captureFormat.ts';
import type { ManagerHost } from '../kit/driver.ts';
import { Gem } from './gem.ts';
import { GemControls } from './gemControls.ts';
import { Nav } from './nav.ts';
import { classify, isFinitePacket, packetTime } from './packet.ts';
import { GEM_COUNT, Header, NAV_COUNT } from './protocol.ts';
import { Sequence } from './sequence.ts';

/** Turns one console's datagrams into samples of its devices. It owns no socket or timer. */
export class Receiver {
  readonly controls: GemControls;
  readonly #host: ManagerHost;
  readonly #devices: (Gem | Nav)[];
  readonly #traffic = networkTraffic('moveme', {});
  readonly #sequence = new Sequence();
  /** Packets dropped as damaged since the last good one: the gap that they leave is not counted again as lost. */
  #damaged = 0;

  constructor(host: ManagerHost, send: (request: Buffer) => void) {
    this.#host = host;
    const gems: Gem[] = [];
    this.controls = new GemControls(host.clock, gems, send);
    for (let slot = 0; slot < GEM_COUNT; slot++)
      gems.push(new Gem(host, slot, this.controls.forSlot(slot), this.#traffic));
    this.#devices = [...gems, ...Array.from({ length: NAV_COUNT }, (_, pad) => new Nav(host, pad, this.#traffic))];
  }

  /** Returns whether the packet was used. Either way it is counted. */
  receive(packet: Buffer, arrival: number): boolean {
    this.#traffic.packets.emit({ bytes: packet, arrival });
    const kind = classify(packet);
    if (kind === 'foreign' || kind === 'camera') return this.#drop(kind);
    if (kind === 'short' || !isFinitePacket(packet)) {
      this.#damaged++;
      return this.#drop(kind === 'short' ? kind : 'non-finite');
    }
    const order = this.#sequence.place(packet.readUInt32BE(Header.index), packetTime(packet));
    if (order === 'duplicate' || order === 'out-of-order') return this.#drop(order);
    if (order === 'restart') this.#host.count('restarts');
    const lost = this.#sequence.skipped - this.#damaged;
    if (lost > 0) {
      this.#host.count('lost', lost);
      for (const device of this.#devices) device.countLost(lost);
    }
    this.#damaged = 0;
    this.#host.count('received');

    for (let index = 0; index < this.#devices.length; index++) this.#devices[index].read(packet, arrival);
    this.controls.followCalibrations(arrival);
    return true;
  }

  /** The stream has stopped: buttons are let go and poses hold. */
  release(): void {
    for (const device of this.#devices) device.lose();
  }

  /** A new connection may start at any index. */
  expectNewStream(): void {
    this.#sequence.reset();
  }

  #drop(reason: string): false {
    this.#host.count(reason);
    return false;
  }
}
