import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import { networkTraffic } from '../kit/captureFormat.ts';
import type { DeviceDeclaration, DevicePort, ManagerHost, PacketSink, Traffic } from '../kit/driver.ts';
import type { UdpProtocol, UdpReceiver } from './protocol.ts';
import { RECEIVING, SILENT, WatchedPort } from './watchedPort.ts';

export const MAX_DEVICES = 64;
/** Silence is counted in ticks, so that a pause of this process is not blamed on the sender. */
const TICK = 0.25;

const FULL: Health = {
  level: 'warning',
  status: 'too many devices',
  advice: `A manager lists at most ${MAX_DEVICES} devices and ignores the rest. Send them to another port.`,
};

/** All that happens to a datagram after the socket, live or replayed. */
export class Reception implements PacketSink {
  readonly #host: ManagerHost;
  readonly #receiver: UdpReceiver;
  readonly #traffic: Traffic;
  readonly #ports = new Map<string, WatchedPort>();
  readonly #patience: number;
  readonly #unreadable: Health;
  readonly #stopWatching: Dispose;
  #health: Health | undefined;
  #silence = 0;
  #full = false;

  constructor(host: ManagerHost, protocol: UdpProtocol) {
    this.#host = host;
    this.#patience = protocol.patience ?? 1;
    this.#traffic = networkTraffic(protocol.kind, host.options);
    this.#unreadable = {
      level: 'error',
      status: 'the data is unreadable',
      advice: `Packets arrive, but they are not ${protocol.label}. The counters show why they are dropped.`,
    };
    this.#receiver = protocol.createReceiver({
      options: host.options,
      count: (counter, amount) => host.count(counter, amount),
      addDevice: (declaration) => this.#addDevice(declaration),
    });
    this.#stopWatching = host.clock.every(TICK, () => this.#watch());
  }

  receive(bytes: Buffer, arrival: number, sender: string): void {
    this.#traffic.packets.emit({ bytes, arrival, sender });
    if (this.#read(bytes, arrival, sender)) {
      this.#silence = 0;
      this.#host.count('received');
      this.#report(this.#full ? FULL : RECEIVING);
    } else if (!this.#live) this.#report(this.#unreadable);
  }

  restart(): void {
    this.#receiver.restart?.();
  }

  /** The socket has gone, and its owner reports the health until the next datagram. */
  interrupt(): void {
    this.#health = undefined;
  }

  close(): void {
    this.#stopWatching();
  }

  get #live(): boolean {
    return this.#health === RECEIVING || this.#health === FULL;
  }

  /** A receiver that trips over a datagram must not end the engine, and with it a take. */
  #read(bytes: Buffer, arrival: number, sender: string): boolean {
    try {
      return this.#receiver.receive(bytes, arrival, sender);
    } catch {
      this.#host.count('failed');
      return false;
    }
  }

  #addDevice(declaration: DeviceDeclaration): DevicePort | undefined {
    if (this.#ports.size >= MAX_DEVICES && !this.#ports.has(declaration.key)) {
      this.#full = true;
      this.#host.count('over the device limit');
      return undefined;
    }
    const port = new WatchedPort(
      this.#host.addDevice({ enabledAtFirst: true, traffic: this.#traffic, ...declaration }),
    );
    this.#ports.set(declaration.key, port);
    return port;
  }

  #watch(): void {
    for (const port of this.#ports.values()) port.age(TICK, this.#patience);
    if (this.#live && (this.#silence += TICK) > this.#patience) this.#report(SILENT);
  }

  #report(health: Health): void {
    if (health !== this.#health) this.#host.setHealth((this.#health = health));
  }
}
