import type { Clock } from '../../../core/time/clock.ts';
import type { HidHandle, HidListener, HidPort } from '../../../native/hid/port.ts';
import type { DeviceControls, DevicePort } from '../kit/driver.ts';
import type { HidCodec } from '../kit/hidCodec.ts';

export interface ConnectionParts {
  codec: HidCodec;
  device: DevicePort;
  clock: Clock;
  /** Gets every report before it is decoded. */
  heard(bytes: Uint8Array, arrival: number): void;
  ended(reason: string): void;
}

/** One spell of a device being open: reports go through a codec to its tracks. */
export class HidConnection implements HidListener {
  /** The feature reports that the device gave. */
  readonly features: Uint8Array[] = [];
  controls: (DeviceControls & { close?(): void }) | undefined;
  readonly #parts: ConnectionParts;
  #handle: HidHandle | undefined;
  #state: 'opening' | 'open' | 'closed' = 'opening';
  #lost = 0;
  #lastArrival = 0;

  constructor(parts: ConnectionParts) {
    this.#parts = parts;
  }

  /** Rejects when the system refuses. It may be closed meanwhile. */
  async open(port: HidPort, path: string): Promise<void> {
    const { codec, device, clock } = this.#parts;
    const handle = (this.#handle = await port.open(path, this));
    for (const { id, length } of codec.features ?? []) {
      // Copies of a controller often lack these, and work without.
      const report = await handle.feature(id, length).catch(() => undefined);
      if (!report) continue;
      this.features.push(report);
      codec.takeFeature?.(report);
    }
    if (this.#state === 'closed') return handle.close();
    this.#state = 'open';
    // A failed write is an unplug, which reading reports.
    this.controls = codec.controls?.((report) => void handle.write(report).catch(() => {}), clock);
    // A device at rest may say nothing, and its tracks should have values all the same.
    device.release();
    device.publish((this.#lastArrival = clock.now()));
  }

  report(bytes: Uint8Array, arrival: number): void {
    // Until its calibration has been fetched, a codec would misread the sensors.
    if (this.#state !== 'open') return;
    const { codec, device, heard } = this.#parts;
    const time = (this.#lastArrival = Math.max(arrival, this.#lastArrival));
    heard(bytes, time);
    const decoded = codec.decode(bytes, device.values, time);
    const { lost = 0 } = codec;
    if (lost > this.#lost) device.countLost(lost - this.#lost);
    this.#lost = lost;
    if (decoded) device.publish(time);
  }

  dropped(count: number): void {
    // A codec that numbers reports finds the gap itself.
    if (this.#parts.codec.lost === undefined) this.#parts.device.countLost(count);
  }

  ended(reason: string): void {
    if (this.#state !== 'closed') this.#parts.ended(reason);
  }

  details(): Record<string, string> {
    return this.#parts.codec.details?.() ?? {};
  }

  async close(): Promise<void> {
    this.#state = 'closed';
    this.controls?.close?.();
    this.controls = undefined;
    await this.#handle?.close();
  }
}
