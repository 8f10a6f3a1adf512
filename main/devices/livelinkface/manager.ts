import { FACE_SHAPES } from '../../../core/devices/faceShapes.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import { clamp, DEGREES } from '../../../core/math/scalar.ts';
import { AXIS_OPTIONS, poseMapper } from '../kit/axes.ts';
import type { DevicePort } from '../kit/driver.ts';
import { udpKind } from '../udp/listener.ts';
import type { ReceiverHost, UdpReceiver } from '../udp/protocol.ts';
import { udpSimulator } from '../udp/simulator.ts';
import { decodeFace, encodeFace, VALUE_COUNT } from './codec.ts';

const DEFAULT_PORT = 11_111;
const TURNS = ['HPB', 'LeftEyeHPB', 'RightEyeHPB'];
const TRACKS: readonly TrackSpec[] = [
  ...TURNS.map((name): TrackSpec => ({ name, type: 'rotation', min: -60, max: 60, unit: '°' })),
  { name: 'Face', type: 'button', min: 0, max: 1, derived: true },
  ...FACE_SHAPES.map((name): TrackSpec => ({ name, type: 'scalar', min: 0, max: 1 })),
];
const FACE = 9;
const TRACKING: Health = { level: 'ok', status: 'tracking' };
const NO_FACE: Health = {
  level: 'warning',
  status: 'no face',
  advice: 'The phone sees no face. The last expression holds.',
};

/** The unit of the rotations is unconfirmed: radians fit the one recording there is. */
function createReceiver(host: ReceiverHost): UdpReceiver {
  const map = poseMapper(host.options);
  const scale = DEGREES * Number(host.options.Scale ?? 1);
  const ports = new Map<string, DevicePort>();
  return {
    receive(bytes, arrival) {
      const packet = decodeFace(bytes);
      host.count(packet ? 'received' : 'unreadable');
      if (!packet) return false;
      const { id, name, face } = packet;
      const port = ports.get(id) ?? host.addDevice({ key: `face ${id}`, name: name || 'Face', tracks: TRACKS });
      if (!port) return true;
      ports.set(id, port);
      face?.values.forEach((value, index) => {
        if (index < FACE_SHAPES.length) port.values[FACE + 1 + index] = clamp(value, 0, 1);
        else port.values[index - FACE_SHAPES.length] = value * scale;
      });
      if (face) TURNS.forEach((_, index) => map(port.values, -1, index * 3));
      port.values[FACE] = face ? 1 : 0;
      port.setHealth(face ? TRACKING : NO_FACE);
      port.publish(arrival, face?.time);
      return true;
    },
  };
}

export const livelinkfaceKind = udpKind({
  kind: 'livelinkface',
  label: 'Live Link Face',
  defaultPort: DEFAULT_PORT,
  help: 'In the app choose the ARKit mode, and add this computer as a Live Link target.',
  options: AXIS_OPTIONS.map((spec) =>
    spec.name === 'Scale' ? { ...spec, help: 'Multiplies the rotations, which are read as radians.' } : spec,
  ),
  createReceiver,
});

export const livelinkfaceSimulator = udpSimulator({
  kind: 'livelinkface',
  label: 'Simulated Live Link Face',
  defaultPort: DEFAULT_PORT,
  performer: 'face simulated',
  rate: 60,
  datagrams(time) {
    const values = new Array<number>(VALUE_COUNT).fill(0);
    const set = (name: string, value: number): void => void (values[FACE_SHAPES.indexOf(name)] = Math.max(0, value));
    for (const side of ['Left', 'Right']) {
      set(`EyeBlink${side}`, 1 - Math.abs((time % 3.7) - 1) * 10);
      set(`MouthSmile${side}`, Math.sin(time / 2));
    }
    set('JawOpen', 0.5 * Math.sin(9 * time) * Math.sin(1.3 * time));
    values.splice(
      FACE_SHAPES.length,
      3,
      0.3 * Math.sin(0.7 * time),
      0.1 * Math.sin(1.1 * time),
      0.05 * Math.sin(0.4 * time),
    );
    return [encodeFace('simulated', 'Face', time * 60, values)];
  },
});
