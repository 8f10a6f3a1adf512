/** Live Link Face's ARKit packet, version 6. It is big-endian. */
import { FACE_SHAPES } from '../../../core/devices/faceShapes.ts';
import { tidyName } from '../kit/poses.ts';

const VERSION = 6;
/** The weights, then yaw, pitch and roll of the head and of each eye. */
export const VALUE_COUNT = FACE_SHAPES.length + 9;

export interface FacePacket {
  id: string;
  name: string;
  /** Absent while no face is in view. `time` is in seconds. */
  face?: { time: number | undefined; values: number[] };
}

/** Undefined for anything that is not such a packet. */
export function decodeFace(bytes: Buffer): FacePacket | undefined {
  if (bytes[0] !== VERSION) return undefined;
  const texts: string[] = [];
  let at = 1;
  while (texts.length < 2) {
    if (at + 4 > bytes.length || at + 4 + bytes.readUInt32BE(at) > bytes.length) return undefined;
    texts.push(tidyName(bytes.subarray(at + 4, (at += 4 + bytes.readUInt32BE(at)))));
  }
  const [id, name] = texts;
  if (bytes[at + 16] !== VALUE_COUNT || bytes.length < at + 17 + VALUE_COUNT * 4) return { id, name };
  const time =
    ((bytes.readInt32BE(at) + bytes.readFloatBE(at + 4)) * bytes.readInt32BE(at + 12)) / bytes.readInt32BE(at + 8);
  const values = Array.from({ length: VALUE_COUNT }, (_, index) => bytes.readFloatBE(at + 17 + index * 4));
  return values.every(Number.isFinite)
    ? { id, name, face: { time: Number.isFinite(time) ? time : undefined, values } }
    : undefined;
}

export function encodeFace(id: string, name: string, frames: number, values: number[]): Buffer {
  const text = (content: string): Buffer =>
    Buffer.concat([Buffer.of(0, 0, 0, Buffer.byteLength(content)), Buffer.from(content)]);
  const body = Buffer.alloc(17 + VALUE_COUNT * 4);
  body.writeInt32BE(Math.floor(frames));
  body.writeFloatBE(frames % 1, 4);
  body.writeInt32BE(60, 8);
  body.writeInt32BE(1, 12);
  body[16] = VALUE_COUNT;
  values.forEach((value, index) => body.writeFloatBE(value, 17 + index * 4));
  return Buffer.concat([Buffer.of(VERSION), text(id), text(name), body]);
}
