import type { TrackSpec } from '../../../core/devices/tracks.ts';
import { hpbFromQuat, newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import { AXIS_OPTIONS, poseMapper } from '../kit/axes.ts';
import type { DevicePort } from '../kit/driver.ts';
import { handheldPose } from '../kit/handheld.ts';
import { POSE_TRACKS } from '../kit/poses.ts';
import { MULTICAST_OPTION, udpKind } from '../udp/listener.ts';
import type { ReceiverHost, UdpReceiver } from '../udp/protocol.ts';
import { udpSimulator } from '../udp/simulator.ts';
import { decodePsn, encodePsn, type PsnTracker } from './codec.ts';

const DEFAULT_PORT = 56_565;
const TRACKS: readonly TrackSpec[] = [
  ...POSE_TRACKS,
  { name: 'Velocity', type: 'vector', min: -5, max: 5, unit: 'm/s', rest: 0, derived: true },
  { name: 'Acceleration', type: 'vector', min: -20, max: 20, unit: 'm/s²', rest: 0, derived: true },
  { name: 'Target', type: 'vector', min: -5, max: 5, unit: 'm', derived: true },
  { name: 'Validity', type: 'scalar', min: 0, max: 1, derived: true },
];
const VECTORS = [
  ['position', 0],
  ['velocity', 6],
  ['acceleration', 9],
  ['target', 12],
] as const;
const VALIDITY = 15;

/** Its axes are taken as the stage's, since the specification gives no handedness. Fields that are absent hold. */
function createReceiver(host: ReceiverHost): UdpReceiver {
  const map = poseMapper(host.options);
  const ports = new Map<number, DevicePort>();
  const turn = newQuat();

  function publish(tracker: PsnTracker, arrival: number): void {
    const port =
      ports.get(tracker.id) ??
      host.addDevice({ key: `tracker${tracker.id}`, name: `PSN${tracker.id}`, tracks: TRACKS });
    if (!port) return;
    ports.set(tracker.id, port);
    for (const [field, at] of VECTORS) {
      if (!tracker[field]) continue;
      port.values.set(tracker[field], at);
      map(port.values, at, -1);
    }
    if (tracker.orientation) {
      const angle = Math.hypot(...tracker.orientation);
      turn.set([
        ...tracker.orientation.map((part) => (angle > 0 ? (part / angle) * Math.sin(angle / 2) : 0)),
        Math.cos(angle / 2),
      ]);
      hpbFromQuat(port.values, 3, turn);
      map(port.values, -1, 3);
    }
    if (tracker.validity) port.values.set(tracker.validity, VALIDITY);
    port.publish(arrival, tracker.time);
  }

  return {
    receive(bytes, arrival) {
      const packet = decodePsn(bytes);
      host.count(packet ? 'received' : 'unreadable');
      if (!packet) return false;
      if ('trackers' in packet) for (const tracker of packet.trackers) publish(tracker, arrival);
      else for (const [id, name] of packet.names) ports.get(id)?.setDetails({ "Sender's name": name });
      return true;
    },
  };
}

export const posistagenetKind = udpKind({
  kind: 'posistagenet',
  label: 'PosiStageNet',
  defaultPort: DEFAULT_PORT,
  help: 'Servers usually multicast: listen on 0.0.0.0, and set the group 236.10.10.10 in the options.',
  options: [...AXIS_OPTIONS, MULTICAST_OPTION],
  createReceiver,
});

export const posistagenetSimulator = udpSimulator({
  kind: 'posistagenet',
  label: 'Simulated PosiStageNet server',
  defaultPort: DEFAULT_PORT,
  performer: 'tracker1',
  rate: 60,
  datagrams(time, frame) {
    const { position, hpb } = handheldPose(time);
    const [x, y, z, w] = quatFromHpb(newQuat(), hpb);
    const sine = Math.hypot(x, y, z);
    const orientation = [x, y, z].map((part) => (sine > 0 ? (part / sine) * 2 * Math.atan2(sine, w) : 0));
    return [encodePsn([{ id: 1, position, orientation, validity: [1] }], time, frame)];
  },
});
