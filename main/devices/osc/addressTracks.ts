import { buttonTrack, trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import type { DevicePort } from '../kit/driver.ts';
import type { ReceiverHost } from '../udp/protocol.ts';
import { numbersOf, type ReceivedMessage } from './codec.ts';

export const MAX_TRACKS = 512;
export const MAX_NUMBERS = 16;
export const MAX_ADDRESS_LENGTH = 200;

interface Change {
  at: number;
  numbers: number[];
  /** The message had no number: it presses and lets go. */
  pulse: boolean;
}

/**
 * The device on which every address is a track. One number is a scalar and three are a vector; any other count
 * gives `/address:1`, `/address:2` and so on. True and false are scalars, because declaring a device anew lets go
 * of its buttons.
 */
export class AddressTracks {
  readonly #host: ReceiverHost;
  readonly #tracks: TrackSpec[] = [];
  readonly #places = new Map<string, { at: number; width: number }>();
  /** What new tracks read before their first message, packed. */
  #first: number[] = [];
  #length = 0;
  #port: DevicePort | undefined;

  constructor(host: ReceiverHost) {
    this.#host = host;
  }

  receive(messages: readonly ReceivedMessage[], arrival: number): void {
    const changes = messages.flatMap((message) => this.#changesOf(message));
    if (this.#first.length > 0) this.#declare(arrival);
    const port = this.#port;
    if (!port || changes.length === 0) return;
    const time = messages[0].time;
    const unsent = new Set<number>();
    const publish = (): void => {
      port.publish(arrival, time);
      unsent.clear();
    };
    for (const { at, numbers, pulse } of changes) {
      // A press and its release may share a bundle.
      if (unsent.has(at)) publish();
      numbers.forEach((value, part) => Number.isFinite(value) && (port.values[at + part] = value));
      if (pulse) {
        publish();
        port.values[at] = 0;
      }
      unsent.add(at);
    }
    publish();
  }

  #changesOf({ address, args }: ReceivedMessage): Change[] {
    if (address.length > MAX_ADDRESS_LENGTH || /\p{Cc}/u.test(address)) return this.#drop('bad address');
    const numbers = numbersOf(args).slice(0, MAX_NUMBERS);
    if (numbers.length === 0) return this.#change(buttonTrack(address), [1]);
    if (numbers.length === 3) return this.#change({ name: address, type: 'vector', min: -1, max: 1 }, numbers);
    return numbers.flatMap((value, index) => {
      const name = numbers.length === 1 ? address : `${address}:${index + 1}`;
      return this.#change({ name, type: 'scalar', min: 0, max: 1 }, [value]);
    });
  }

  #change(track: TrackSpec, numbers: number[]): Change[] {
    const width = trackWidth(track.type);
    let place = this.#places.get(track.name);
    if (!place) {
      if (this.#tracks.length >= MAX_TRACKS) return this.#drop('over the track limit');
      this.#places.set(track.name, (place = { at: this.#length, width }));
      this.#tracks.push(track);
      this.#length += width;
      // A lone 1 is taken for a press, which needs a 0 before it. Anything else starts where it is.
      const pressed = width === 1 && numbers[0] === 1;
      this.#first.push(...numbers.map((value) => (pressed || !Number.isFinite(value) ? 0 : value)));
    }
    if (place.width !== width) return this.#drop('changed arguments');
    return [{ at: place.at, numbers, pulse: track.type === 'button' }];
  }

  /** A device's first sample is no performance, so it repeats the old values and the packet's own follow. */
  #declare(arrival: number): void {
    const values = [...(this.#port?.values ?? []), ...this.#first];
    this.#first = [];
    this.#port = this.#host.addDevice({ key: 'addresses', name: 'OSC', tracks: [...this.#tracks], rests: true });
    this.#port?.values.set(values);
    this.#port?.publish(arrival);
  }

  #drop(reason: string): Change[] {
    this.#host.count(reason);
    return [];
  }
}
