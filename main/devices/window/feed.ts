import type { Health } from '../../../core/devices/info.ts';
import type { DevicePort } from '../kit/driver.ts';

export const NO_WINDOW: Health = { level: 'waiting', status: 'no window', advice: 'Open a Backlot window.' };

/** Turns a state that is repeated into a sample for each change. */
export class Feed {
  readonly #port: DevicePort;
  #live = false;

  constructor(port: DevicePort) {
    this.#port = port;
  }

  show(values: readonly number[], arrival: number, health: Health): void {
    const port = this.#port;
    if (this.#live && values.every((value, index) => value === port.values[index])) return;
    this.#live = true;
    port.values.set(values);
    port.setHealth(health);
    port.publish(arrival);
  }

  release(health: Health): void {
    this.#live = false;
    this.#port.setHealth(health);
    this.#port.release();
  }
}
