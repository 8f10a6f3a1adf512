import { sameName } from '../base/names.ts';
import { trackLayout, trackWidth, type TrackSpec } from '../devices/tracks.ts';
import { clamp } from '../math/scalar.ts';
import type { ControlFields } from './board.ts';

/** However much hysteresis is asked for, a track counts as up before it is all the way back at rest. */
const MOST_OF_THE_WAY_BACK = 0.75;

/** Reads any track as a button: down past a threshold, and up again only once it has come some way back. */
export class Level {
  down = false;
  /** Where the track starts among a sample's values, how many it has, and where the one that is read lies. */
  readonly start: number;
  readonly width: number;
  readonly at: number;
  readonly #sign: number;
  readonly #threshold: number;
  readonly #band: number;
  readonly #restsUp: boolean;

  constructor(track: TrackSpec, start: number, fields: ControlFields) {
    const { min, max, type, rest = clamp(0, min, max) } = track;
    const below = type !== 'button' && fields.direction === 'below';
    const reach = (below ? min : max) - rest;
    const halfway = reach === 0 ? (min + max) / 2 : rest + reach / 2;
    this.start = start;
    this.width = trackWidth(type);
    this.at = start + Math.min(fields.component, this.width - 1);
    this.#sign = below ? -1 : 1;
    this.#threshold = type === 'button' ? halfway : (fields.threshold ?? halfway);
    const fromRest = this.#sign * (this.#threshold - rest);
    const band = fields.hysteresis * (Math.abs(reach) || max - min);
    this.#band = fromRest >= 0 ? Math.min(band, fromRest * MOST_OF_THE_WAY_BACK) : band;
    this.#restsUp = fromRest > 0;
  }

  static find(tracks: readonly TrackSpec[], name: string, fields: ControlFields): Level | undefined {
    const index = tracks.findIndex((track) => sameName(track.name, name));
    return index < 0 ? undefined : new Level(tracks[index], trackLayout(tracks).offsets[index], fields);
  }

  read(values: ArrayLike<number>): boolean {
    const excess = this.#sign * (values[this.at] - this.#threshold);
    return (this.down = excess > 0 || (excess === 0 && this.#restsUp) || (this.down && excess > -this.#band));
  }
}
