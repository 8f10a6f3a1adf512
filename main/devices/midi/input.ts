import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import { TIMECODE_TRACKS } from '../../../core/time/timecode.ts';
import type { DevicePort, ManagerHost } from '../kit/driver.ts';
import { MidiTimecode } from './timecode.ts';

export const MAX_MIDI_TRACKS = 1024;
const CONNECTED = { level: 'ok', status: 'connected' } as const;
/** Controllers 32 to 63 are the fine halves of 0 to 31. */
const FINE = 32;

const fader = (name: string): TrackSpec => ({ name, type: 'scalar', min: 0, max: 1 });

/** One MIDI input as a device. A control becomes a track when it is first touched. */
export class MidiInput {
  readonly #host: ManagerHost;
  readonly #key: string;
  readonly #timecode = new MidiTimecode();
  /** By track, for 14-bit controllers: the coarse half, and whether a fine one has ever come. */
  readonly #halves = new Map<string, { coarse: number; fine: boolean }>();
  #tracks: TrackSpec[] = [];
  #port: DevicePort;

  constructor(host: ManagerHost, key: string) {
    this.#host = host;
    this.#key = key;
    this.#port = this.#declare();
  }

  get port(): DevicePort {
    return this.#port;
  }

  connected(): void {
    this.#port.setHealth(CONNECTED);
  }

  receive(message: ArrayLike<number>, arrival: number): void {
    this.#host.count('received');
    const [status, first, second] = [message[0], message[1] & 127, message[2] & 127];
    const prefix = status & 15 ? `Ch${(status & 15) + 1} ` : '';
    const kind = message.length >= (status >> 4 === 0xd ? 2 : 3) ? status >> 4 : 0;
    let changes: [TrackSpec, number][] = [];
    if (this.#timecode.read(message)) {
      changes = TIMECODE_TRACKS.map((track, index) => [track, this.#timecode.values[index]]);
    } else if (kind === 0x8 || kind === 0x9) {
      const velocity = kind === 0x9 ? second : 0;
      changes = [
        [buttonTrack(`${prefix}Note${first}`), Math.sign(velocity)],
        [{ ...fader(`${prefix}Velocity${first}`), rest: 0, derived: true }, velocity / 127],
      ];
    } else if (kind === 0xb) {
      changes = [this.#controller(prefix, first, second)];
    } else if (kind === 0xd) {
      changes = [[{ ...fader(`${prefix}Pressure`), rest: 0 }, first / 127]];
    } else if (kind === 0xe) {
      const bend = second * 128 + first - 8192;
      changes = [
        [{ name: `${prefix}PitchBend`, type: 'scalar', min: -1, max: 1, rest: 0 }, bend / (bend < 0 ? 8192 : 8191)],
      ];
    }
    if (changes.length > 0) this.#apply(changes, arrival);
  }

  #controller(prefix: string, number: number, value: number): [TrackSpec, number] {
    const paired = this.#host.options.FourteenBit === true && number < 2 * FINE;
    const coarseName = `${prefix}CC${number % FINE}`;
    const halves = this.#halves.get(coarseName);
    if (paired && number >= FINE && halves) {
      halves.fine = true;
      return [fader(coarseName), (halves.coarse * 128 + value) / 16_383];
    }
    if (paired && number < FINE) this.#halves.set(coarseName, { coarse: value, fine: halves?.fine ?? false });
    return [fader(`${prefix}CC${number}`), paired && halves?.fine ? (value * 128) / 16_383 : value / 127];
  }

  #apply(changes: [TrackSpec, number][], arrival: number): void {
    const indexOf = ({ name }: TrackSpec): number => this.#tracks.findIndex((track) => track.name === name);
    const fresh = changes.map(([track]) => track).filter((track) => indexOf(track) < 0);
    if (this.#tracks.length + fresh.length > MAX_MIDI_TRACKS) return this.#host.count('too many tracks');
    if (fresh.length > 0) {
      const held = this.#port.values;
      this.#tracks = [...this.#tracks, ...fresh];
      this.#port = this.#declare();
      this.#port.values.set(held);
      this.connected();
      // The state before the touch, so that the first press of a key counts as a press.
      this.#port.publish(arrival);
    }
    for (const [track, value] of changes) this.#port.values[indexOf(track)] = value;
    this.#port.publish(arrival);
  }

  #declare(): DevicePort {
    return this.#host.addDevice({
      key: this.#key,
      name: this.#key.slice(0, 60),
      tracks: this.#tracks,
      enabledAtFirst: true,
    });
  }
}
