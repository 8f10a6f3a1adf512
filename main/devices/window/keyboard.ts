import type { Health } from '../../../core/devices/info.ts';
import { AXIS_KEYS, BUTTON_KEYS, KEYBOARD_TRACKS, type WindowInput } from '../../../core/devices/windowInput.ts';
import type { ManagerHost, Traffic } from '../kit/driver.ts';
import { Feed, NO_WINDOW } from './feed.ts';

const DEGREES_PER_PIXEL = 0.1;
const FLYING: Health = { level: 'ok', status: 'flying' };
const IDLE: Health = { level: 'waiting', status: 'not flying', advice: 'Press Fly in the Viewport.' };

/** The fly keys and the mouse, as one device. */
export class Keyboard {
  readonly #feed: Feed;
  /** Pixels right, pixels down and notches, over all windows. */
  #mouse = [0, 0, 0];

  constructor(host: ManagerHost, traffic?: Traffic) {
    const port = host.addDevice({
      idles: true,
      key: 'keyboard',
      name: 'Keyboard',
      tracks: KEYBOARD_TRACKS,
      traffic,
      enabledAtFirst: true,
    });
    port.setDetails({
      Translation: 'D/A right, E/Q up, W/S forward',
      Rotation: 'Arrow keys turn, Z/C bank',
      Look: `The mouse, ${DEGREES_PER_PIXEL}° a pixel`,
      Fast: 'Shift',
    });
    this.#feed = new Feed(port);
  }

  rewind(): void {
    this.#mouse = [0, 0, 0];
  }

  update(input: WindowInput | undefined, moved: readonly number[], arrival: number): void {
    this.#mouse = this.#mouse.map((total, index) => total + moved[index]);
    const flying = input?.active && input.flying;
    const down = (key: string): number => Number(input?.held.includes(key) ?? false);
    const [right, downward, notches] = this.#mouse;
    if (flying || moved.some((amount) => amount !== 0)) {
      const values = [
        ...AXIS_KEYS.map(([more, less]) => down(more) - down(less)),
        ...[right * DEGREES_PER_PIXEL, downward * DEGREES_PER_PIXEL, 0, notches],
        ...Object.values(BUTTON_KEYS).map((keys) => Math.max(...keys.map(down))),
      ];
      this.#feed.show(values, arrival, FLYING);
    }
    if (!flying) this.#feed.release(input ? IDLE : NO_WINDOW);
  }
}
