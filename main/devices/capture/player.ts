import { messageOf } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { DeviceDeclaration, DevicePort, Driver, ManagerHost, PacketSink } from '../kit/driver.ts';
import type { CapturedPacket, Playback } from './playback.ts';

/** Seconds that the last values are held before the release. */
const LAST_HOLD = 0.1;
/** In seconds. A system timer overflows after some weeks. */
const LONGEST_WAIT = 3600;
const RESOLUTION = 1e-7;
/** Packets delivered before other work gets a turn, and how many more for each second that the engine was busy. */
const MAX_BURST = 500;
const MAX_RATE = 10_000;

const PLAYING: Health = { level: 'ok', status: 'replaying' };
const FINISHED: Health = {
  level: 'off',
  status: 'replay finished',
  advice: 'To play it again, turn the manager off and on, or turn on Loop.',
};

/** Feeds a capture to its driver. Each packet arrives at its recorded time, however late the timer is. */
export class Player implements Driver {
  readonly ready: Promise<void>;
  readonly #host: ManagerHost;
  readonly #ports = new Map<string, DevicePort>();
  #packets: readonly CapturedPacket[] = [];
  #sink: PacketSink | undefined;
  #stopTimer: Dispose | undefined;
  #next = 0;
  /** The clock's time at the capture's time zero. */
  #origin = 0;
  /** When packets were last delivered. */
  #played = 0;
  #delivering = false;
  #closed = false;

  constructor(host: ManagerHost, loading: Promise<Playback>) {
    this.#host = host;
    this.ready = loading
      .then((playback) => this.#begin(playback))
      .catch((error: unknown) => {
        if (!this.#closed) host.setHealth({ level: 'error', status: 'cannot replay', advice: messageOf(error) });
      });
  }

  drain(): void {
    if (this.#sink && !this.#closed) this.#deliver(this.#sink);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#stopTimer?.();
    this.#sink?.close();
    await this.ready;
  }

  #begin(playback: Playback): void {
    if (this.#closed) return;
    const host = this.#host;
    this.#packets = playback.packets;
    this.#sink = playback.open({
      clock: host.clock,
      options: {},
      setHealth: () => undefined,
      count: (counter, amount) => host.count(counter, amount),
      addDevice: (declaration) => this.#addDevice(declaration),
    });
    host.setHealth(PLAYING);
    this.#rewind();
    this.#play(this.#sink);
  }

  /** Without controls: there is no hardware to obey them. */
  #addDevice({ key, name, tracks, idles, rests }: DeviceDeclaration): DevicePort {
    const port = this.#host.addDevice({ key, name: `Replay of ${name}`, tracks, idles, rests, enabledAtFirst: true });
    this.#ports.set(key, port);
    return port;
  }

  #rewind(): void {
    this.#next = 0;
    this.#origin = this.#host.clock.now() - this.#packets[0].seconds;
  }

  /** When the next packet is due. */
  get #due(): number {
    return this.#next < this.#packets.length ? this.#origin + this.#packets[this.#next].seconds : Infinity;
  }

  #play(sink: PacketSink): void {
    const { clock } = this.#host;
    this.#deliver(sink);
    if (this.#closed) return;
    this.#stopTimer =
      this.#due === Infinity
        ? clock.after(LAST_HOLD, () => this.#end(sink))
        : clock.after(Math.min(Math.max(0, this.#due - clock.now()), LONGEST_WAIT), () => this.#play(sink));
  }

  #deliver(sink: PacketSink): void {
    const now = this.#host.clock.now();
    if (this.#delivering || this.#due > now + RESOLUTION) return;
    let allowed = MAX_BURST + MAX_RATE * (now - Math.max(this.#due, this.#played));
    this.#played = now;
    this.#delivering = true;
    try {
      for (let due = this.#due; due <= now + RESOLUTION && allowed-- > 0; due = this.#due) {
        const { bytes, sender } = this.#packets[this.#next++];
        sink.receive(bytes, Math.min(due, now), sender);
      }
    } finally {
      this.#delivering = false;
    }
  }

  #end(sink: PacketSink): void {
    for (const port of this.#ports.values()) port.release();
    if (this.#host.options.Loop) {
      sink.restart?.();
      this.#rewind();
      this.#play(sink);
      return;
    }
    sink.close();
    this.#sink = undefined;
    for (const port of this.#ports.values()) port.setHealth(FINISHED);
    this.#host.setHealth(FINISHED);
  }
}
