/** FreeD's 29-byte, big-endian D1 message. On the wire Z is up, and pan, tilt and roll turn right, up and clockwise. */
import { clamp, unwrapAngle } from '../../../core/math/scalar.ts';

/** The format names no port. This is the customary one. */
export const DEFAULT_PORT = 40_000;
export const D1 = 0xd1;
export const MESSAGE_SIZE = 29;
export const MAX_ENCODER = 0xff_ffff;

const At = { camera: 1, pan: 2, tilt: 5, roll: 8, x: 11, y: 14, z: 17, zoom: 20, focus: 23, spare: 26, checksum: 28 };
const PER_DEGREE = 32_768;
const PER_METRE = 64_000;
const MAX_SIGNED = 0x7f_ffff;
/** Metres from the origin along an axis. */
export const REACH = MAX_SIGNED / PER_METRE;

const POSE_FIELDS = [
  [At.x, PER_METRE],
  [At.z, PER_METRE],
  [At.y, PER_METRE],
  [At.pan, PER_DEGREE],
  [At.tilt, -PER_DEGREE],
  [At.roll, -PER_DEGREE],
] as const;

export interface FreedMessage {
  camera: number;
  /** `XYZ` then `HPB`, in the stage's axes. */
  pose: readonly number[];
  zoom: number;
  focus: number;
  spare: number;
}

function checksum(message: Buffer): number {
  let sum = 0x40;
  for (let at = 0; at < At.checksum; at++) sum -= message[at];
  return sum & 0xff;
}

/** The counter that a message is dropped under, if any. */
export function faultOf(message: Buffer, checked: boolean): string | undefined {
  if (message[0] !== D1) return 'not D1';
  if (message.length < MESSAGE_SIZE) return 'short';
  return checked && message[At.checksum] !== checksum(message) ? 'bad checksum' : undefined;
}

/** For a message without a fault. */
export function decodeFreed(message: Buffer): FreedMessage {
  return {
    camera: message[At.camera],
    pose: POSE_FIELDS.map(([at, steps]) => message.readIntBE(at, 3) / steps + 0),
    zoom: message.readUIntBE(At.zoom, 3),
    focus: message.readUIntBE(At.focus, 3),
    spare: message.readUInt16BE(At.spare),
  };
}

/** A position beyond `REACH` stops there. */
export function encodeFreed({ camera, pose, zoom, focus, spare }: FreedMessage): Buffer {
  const message = Buffer.alloc(MESSAGE_SIZE);
  message.set([D1, camera]);
  POSE_FIELDS.forEach(([at, steps], index) => {
    const value = index >= 3 && Math.abs(pose[index]) > 180 ? unwrapAngle(pose[index], 0) : pose[index];
    message.writeIntBE(clamp(Math.round(value * steps), -MAX_SIGNED - 1, MAX_SIGNED), at, 3);
  });
  message.writeUIntBE(zoom, At.zoom, 3);
  message.writeUIntBE(focus, At.focus, 3);
  message.writeUInt16BE(spare, At.spare);
  message[At.checksum] = checksum(message);
  return message;
}
