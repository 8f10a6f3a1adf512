import { namedTrackValues, trackLayout, trackWidth } from '../../core/devices/tracks.ts';
import { ManualClock } from '../../core/time/clock.ts';

/** A `ManagerHost` that records what a driver tells it. */
export class FakeHost {
  clock;
  /** Every health reported, oldest first. */
  healths = [];
  counters = {};
  options = {};
  /** By key. */
  devices = {};

  constructor(clock = new ManualClock()) {
    this.clock = clock;
  }

  get health() {
    return this.healths.at(-1);
  }

  setHealth(health) {
    this.healths.push(health);
  }

  count(counter, amount = 1) {
    this.counters[counter] = (this.counters[counter] ?? 0) + amount;
  }

  addDevice(declaration) {
    return (this.devices[declaration.key] = new FakePort(declaration));
  }
}

class FakePort {
  declaration;
  values;
  /** `{arrival, deviceTime, tracks}` for each publish. */
  samples = [];
  releases = 0;
  lost = 0;
  enabled = true;
  health;
  details = {};

  constructor(declaration) {
    this.declaration = declaration;
    this.values = new Float64Array(trackLayout(declaration.tracks).length);
  }

  countLost(packets) {
    this.lost += packets;
  }

  get controls() {
    return this.declaration.controls;
  }

  /** The present values, by track name. */
  get tracks() {
    return namedTrackValues(this.declaration.tracks, this.values);
  }

  publish(arrival, deviceTime) {
    this.samples.push({ arrival, deviceTime, tracks: this.tracks });
  }

  release() {
    this.releases++;
    const { offsets } = trackLayout(this.declaration.tracks);
    this.declaration.tracks.forEach(({ type, rest = type === 'button' ? 0 : undefined }, index) => {
      if (rest !== undefined) this.values.fill(rest, offsets[index], offsets[index] + trackWidth(type));
    });
  }

  setHealth(health) {
    this.health = health;
  }

  setDetails(details) {
    this.details = details;
  }
}
