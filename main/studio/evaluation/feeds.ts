import { nameKey } from '../../../core/base/names.ts';
import type { DeviceSample } from '../../../core/devices/sample.ts';
import { trackLayout, trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import type { TrackFeed } from '../../../core/graph/nodeType.ts';

/** What a sample gives one of its tracks, as a feed holds it. Undefined for the track of another device. */
export function trackIn({ key, tracks, values }: DeviceSample, device: string, track: string): number[] | undefined {
  if (nameKey(device) !== key) return undefined;
  let at = 0;
  for (const { name, type } of tracks) {
    if (name === track) return [0, 1, 2].map((part) => values[trackWidth(type) === 1 ? at : at + part]);
    at += trackWidth(type);
  }
  return undefined;
}

interface Binding {
  feed: TrackFeed;
  offset: number;
  width: number;
}

interface DeviceFeeds {
  feeds: Map<string, TrackFeed>;
  /** The track list that `bindings` was made for. */
  tracks: readonly TrackSpec[] | undefined;
  bindings: Binding[];
}

/** The tracks that graphs read, by the key of the device's name. They outlive devices, so unplugging recompiles nothing. */
export class Feeds {
  readonly #devices = new Map<string, DeviceFeeds>();
  readonly #latest: (device: string) => DeviceSample | undefined;

  /** `latest` gives a device's last sample, so that a new wire has a value at once even if the device is silent. */
  constructor(latest: (device: string) => DeviceSample | undefined) {
    this.#latest = latest;
  }

  feed(device: string, track: string): TrackFeed {
    const key = nameKey(device);
    const entry: DeviceFeeds = this.#devices.get(key) ?? { feeds: new Map(), tracks: undefined, bindings: [] };
    this.#devices.set(key, entry);
    let feed = entry.feeds.get(track);
    if (!feed) {
      feed = { device, track, values: new Float64Array(3), heard: false, button: false };
      entry.feeds.set(track, feed);
      entry.tracks = undefined;
      const sample = this.#latest(device);
      if (sample) this.deliver(sample);
    }
    return feed;
  }

  deliver({ key, tracks, values }: DeviceSample): void {
    const entry = this.#devices.get(key);
    if (!entry) return;
    if (entry.tracks !== tracks) this.#bind(entry, tracks);
    for (let index = 0; index < entry.bindings.length; index++) {
      const { feed, offset, width } = entry.bindings[index];
      for (let part = 0; part < 3; part++) feed.values[part] = values[width === 1 ? offset : offset + part];
      feed.heard = true;
    }
  }

  #bind(entry: DeviceFeeds, tracks: readonly TrackSpec[]): void {
    const { offsets } = trackLayout(tracks);
    entry.tracks = tracks;
    entry.bindings = tracks.flatMap((track, index) => {
      const feed = entry.feeds.get(track.name);
      if (feed && track.type === 'button') feed.button = true;
      return feed ? [{ feed, offset: offsets[index], width: trackWidth(track.type) }] : [];
    });
  }
}
