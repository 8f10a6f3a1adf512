import { handheldButtons, handheldPose } from '../kit/handheld.ts';
import { Button } from '../kit/moveButtons.ts';
import { udpSimulator } from '../udp/simulator.ts';
import {
  ANALOG_CENTRE,
  checksum,
  DEFAULT_PORT,
  Head,
  Lens,
  POSE_FIELDS,
  RECORD_SIZE,
  START,
  Station,
  Type,
} from './record.ts';

const NUMBER = 1;
const IS_900 = 3;
const QUALITY = 240;
/** The tracker's origin is on the floor, this many metres below the camera. */
const HEIGHT = 1.5;
/** The routine's presses, in the order of the wand's bits. */
const WAND = [Button.Cross, Button.Circle, Button.Square, Button.Triangle, Button.Move, Button.T];

export const intersenseSimulator = udpSimulator({
  kind: 'intersense',
  label: 'Simulated InterSense tracker',
  defaultPort: DEFAULT_PORT,
  performer: `station${NUMBER}`,
  rate: 180,
  datagrams: (time, frame) => [
    Buffer.concat([seal(station(time), Type.station, 2 * frame), seal(lens(time), Type.lens, 2 * frame + 1)]),
  ],
});

function station(time: number): Buffer {
  const record = Buffer.alloc(RECORD_SIZE);
  const { position, hpb } = handheldPose(time);
  const { buttons, trigger } = handheldButtons(time);
  const pose = [position[0], position[1] + HEIGHT, position[2], ...hpb];
  record[Station.model] = IS_900;
  record[Station.number] = NUMBER;
  record[Station.quality] = QUALITY;
  record[Station.buttons] = WAND.reduce((bits: number, button, bit) => bits | (buttons & button ? 1 << bit : 0), 0);
  record[Station.analogs] = ANALOG_CENTRE;
  record[Station.analogs + 1] = ANALOG_CENTRE + (buttons & Button.Move ? -1 : 1) * (trigger >> 1);
  POSE_FIELDS.forEach(([field, sign], index) => record.writeFloatLE(sign * pose[index], field));
  record.writeFloatLE(time, Station.time);
  return record;
}

function lens(time: number): Buffer {
  const record = Buffer.alloc(RECORD_SIZE);
  const zoom = (1 - Math.cos(time / 3)) / 2;
  record[Lens.number] = NUMBER;
  record.writeInt32LE(Math.round(65_535 * zoom), Lens.zoomEncoder);
  record.writeFloatLE(40 - 20 * zoom, Lens.fieldOfView);
  record.writeFloatLE(2.8, Lens.aperture);
  record.writeFloatLE(5000, Lens.focus);
  return record;
}

function seal(record: Buffer, type: number, sequence: number): Buffer {
  record.set([START, type, sequence & 0xff]);
  record[Head.checksum] = checksum(record);
  return record;
}
