/** opentrack's "UDP over network": six little-endian doubles, X, Y and Z in centimetres, then yaw, pitch and roll. */
import { AXIS_OPTIONS, poseMapper } from '../kit/axes.ts';
import type { DevicePort } from '../kit/driver.ts';
import { handheldPose } from '../kit/handheld.ts';
import { isMeasure, POSE_TRACKS } from '../kit/poses.ts';
import { udpKind } from '../udp/listener.ts';
import { udpSimulator } from '../udp/simulator.ts';

const DEFAULT_PORT = 4242;
const SIZE = 48;
/** From its fields to ours, taking its X as left, Z as backward and pitch as up. The signs are not a fixed contract. */
const FACTORS = [-0.01, 0.01, -0.01, 1, -1, 1];
const KEY = 'head';

export const opentrackKind = udpKind({
  kind: 'opentrack',
  label: 'opentrack',
  defaultPort: DEFAULT_PORT,
  help: 'In opentrack choose the output “UDP over network”, and change its address to this computer’s.',
  options: AXIS_OPTIONS,
  createReceiver(host) {
    const map = poseMapper(host.options);
    let port: DevicePort | undefined;
    return {
      receive(bytes, arrival) {
        const pose =
          bytes.length < SIZE ? [] : FACTORS.map((factor, index) => factor * bytes.readDoubleLE(index * 8) + 0);
        if (pose.length === 0 || !pose.every(isMeasure)) {
          host.count(pose.length === 0 ? 'short' : 'non-finite');
          return false;
        }
        host.count('received');
        map(pose, 0, 3);
        port ??= host.addDevice({ key: KEY, name: 'opentrack', tracks: POSE_TRACKS });
        port?.values.set(pose);
        port?.publish(arrival);
        return true;
      },
    };
  },
});

export const opentrackSimulator = udpSimulator({
  kind: 'opentrack',
  label: 'Simulated opentrack',
  defaultPort: DEFAULT_PORT,
  performer: KEY,
  rate: 125,
  datagrams(time) {
    const { position, hpb } = handheldPose(time);
    const bytes = Buffer.alloc(SIZE);
    [...position, ...hpb].forEach((value, index) => bytes.writeDoubleLE(value / FACTORS[index], index * 8));
    return [bytes];
  },
});
