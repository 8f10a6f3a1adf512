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
/** Packets delivered before other work gets a turn. */
const MAX_BURST = 500;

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
  #closed = false;

  constructor(host: ManagerHost, loading: Promise<Playback>) {
    this.#host = host;
    this.ready = loading
      .then((playback) => this.#begin(playback))
      .catch((error: unknown) => {
        if (!this.#closed) host.setHealth({ level: 'error', status: 'cannot replay', advice: messageOf(error) });
      });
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
  #addDevice({ key, name, tracks }: DeviceDeclaration): DevicePort {
    const port = this.#host.addDevice({ key, name: `Replay of ${name}`, tracks, enabledAtFirst: true });
    this.#ports.set(key, port);
    return port;
  }

  #rewind(): void {
    this.#next = 0;
    this.#origin = this.#host.clock.now() - this.#packets[0].seconds;
  }

  #play(sink: PacketSink): void {
    const { clock } = this.#host;
    const now = clock.now();
    for (let burst = 0; this.#next < this.#packets.length; burst++) {
      const { seconds, bytes, sender } = this.#packets[this.#next];
      const due = this.#origin + seconds;
      if (due > now + RESOLUTION || burst === MAX_BURST) {
        this.#stopTimer = clock.after(Math.min(Math.max(0, due - now), LONGEST_WAIT), () => this.#play(sink));
        return;
      }
      this.#next++;
      sink.receive(bytes, Math.min(due, now), sender);
    }
    this.#stopTimer = clock.after(LAST_HOLD, () => this.#end(sink));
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
