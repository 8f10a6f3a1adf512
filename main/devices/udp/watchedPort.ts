import type { Health } from '../../../core/devices/info.ts';
import type { DevicePort } from '../kit/driver.ts';

export const RECEIVING: Health = { level: 'ok', status: 'receiving' };
export const SILENT: Health = {
  level: 'warning',
  status: 'stream stopped',
  advice: 'Nothing arrives any more. Poses hold and buttons are let go. Check the sender and the network.',
};

/** A device that is released when its samples stop, and gets its health back when they resume. */
export class WatchedPort implements DevicePort {
  readonly values: Float64Array;
  readonly #port: DevicePort;
  #health = RECEIVING;
  /** Seconds since its last sample. Undefined while it is not live. */
  #silence: number | undefined;

  constructor(port: DevicePort) {
    this.#port = port;
    this.values = port.values;
  }

  get enabled(): boolean {
    return this.#port.enabled;
  }

  publish(arrival: number, deviceTime?: number): void {
    this.#silence = 0;
    this.#port.setHealth(this.#health);
    this.#port.publish(arrival, deviceTime);
  }

  release(): void {
    this.#silence = undefined;
    this.#port.release();
  }

  countLost(packets: number): void {
    this.#port.countLost(packets);
  }

  setHealth(health: Health): void {
    this.#port.setHealth((this.#health = health));
  }

  setDetails(details: Record<string, string>): void {
    this.#port.setDetails(details);
  }

  age(seconds: number, patience: number): void {
    if (this.#silence === undefined || (this.#silence += seconds) <= patience) return;
    this.release();
    this.#port.setHealth(SILENT);
  }
}
