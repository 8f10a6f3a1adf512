import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import { hpbFromQuat, newQuat } from '../../../core/math/rotation.ts';
import { poseMapper, type PoseMapper } from '../kit/axes.ts';
import type { ManagerHost, Traffic } from '../kit/driver.ts';
import { MAX_DEVICES } from '../udp/reception.ts';
import { WatchedPort } from '../udp/watchedPort.ts';

const POSE_TRACKS: TrackSpec[] = [
  { name: 'XYZ', type: 'vector', min: -3, max: 3, unit: 'm' },
  { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
];
/** Seconds of silence after which a tracker is shown as stopped. Buttons and analogs speak only when they change. */
const PATIENCE = 1;

export interface Stamp {
  arrival: number;
  time: number | undefined;
}

/** A server's devices. Each sensor is one, as are a sender's analogs and its buttons: each has times of its own. */
export class ServerDevices {
  readonly #host: ManagerHost;
  readonly #traffic: Traffic;
  readonly #mapPose: PoseMapper;
  readonly #ports = new Map<string, WatchedPort>();
  readonly #trackers = new Set<WatchedPort>();

  constructor(host: ManagerHost, traffic: Traffic) {
    this.#host = host;
    this.#traffic = traffic;
    this.#mapPose = poseMapper(host.options);
  }

  /** A position and a quaternion, taken as right-handed with Y up. */
  pose(sender: string, sensor: number, [x, y, z, qx, qy, qz, qw]: number[], { arrival, time }: Stamp): void {
    const key = `${sender}/sensor${sensor}`;
    const port = this.#ports.get(key) ?? this.#add(key, sensor ? `${sender} Sensor ${sensor}` : sender, POSE_TRACKS);
    if (!port) return;
    this.#trackers.add(port);
    port.values.set([x, y, 0 - z]);
    hpbFromQuat(port.values, 3, newQuat(-qx, -qy, qz, qw));
    this.#mapPose(port.values, 0, 3);
    port.publish(arrival, time);
  }

  analogs(sender: string, levels: number[], { arrival, time }: Stamp): void {
    const rest = this.#host.options.SprungAnalogs ? 0 : undefined;
    const track = (index: number): TrackSpec => ({ name: `Analog${index}`, type: 'scalar', min: -1, max: 1, rest });
    const port = this.#bank(`${sender}/analogs`, `${sender} Analogs`, levels.length, track);
    if (!port) return;
    levels.forEach((level, index) => Number.isFinite(level) && (port.values[index] = level));
    port.publish(arrival, time);
  }

  /** The times of buttons are often zero, so their arrival counts. */
  buttons(sender: string, states: number[], { arrival }: Stamp): void {
    const port = this.#buttonBank(sender, states.length);
    port?.values.set(states.map((state) => (state ? 1 : 0)));
    port?.publish(arrival);
  }

  button(sender: string, index: number, state: number, { arrival }: Stamp): void {
    const before = this.#buttonBank(sender, 0);
    const port = this.#buttonBank(sender, index + 1);
    if (!port) return;
    // A device's first sample is no performance, and a change is one.
    if (port !== before) port.publish(arrival);
    port.values[index] = state ? 1 : 0;
    port.publish(arrival);
  }

  age(seconds: number): void {
    for (const port of this.#trackers) port.age(seconds, PATIENCE);
  }

  release(): void {
    for (const port of this.#ports.values()) port.age(Infinity, PATIENCE);
  }

  #buttonBank(sender: string, count: number): WatchedPort | undefined {
    return this.#bank(`${sender}/buttons`, `${sender} Buttons`, count, (index) => buttonTrack(`Button${index}`));
  }

  /** A device with at least `count` numbered tracks. One that grows keeps its values. */
  #bank(key: string, name: string, count: number, track: (index: number) => TrackSpec): WatchedPort | undefined {
    const old = this.#ports.get(key);
    if (count <= (old?.values.length ?? 0)) return old;
    const tracks = Array.from({ length: count }, (_, index) => track(index));
    const port = this.#add(key, name, tracks);
    if (old) port?.values.set(old.values);
    return port;
  }

  #add(key: string, name: string, tracks: TrackSpec[]): WatchedPort | undefined {
    if (this.#ports.size >= MAX_DEVICES && !this.#ports.has(key)) return void this.#host.count('over the device limit');
    const declaration = { key, name, tracks, traffic: this.#traffic, enabledAtFirst: true };
    const port = new WatchedPort(this.#host.addDevice(declaration));
    this.#ports.set(key, port);
    return port;
  }
}
