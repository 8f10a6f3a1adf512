/** The GLB container: a header, then a JSON chunk and a binary one, each padded to four bytes. */
import { UserError } from '../../../core/base/errors.ts';

export const POINTER = 'KHR_animation_pointer';
export const LIGHTS = 'KHR_lights_punctual';
export const VISIBLE = 'KHR_node_visibility';

const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

export function packGlb(json: object, binary: Uint8Array): Uint8Array {
  const chunk = (type: number, bytes: Uint8Array, padding: number): Buffer => {
    const packed = Buffer.alloc(8 + Math.ceil(bytes.length / 4) * 4, padding);
    packed.writeUInt32LE(packed.length - 8, 0);
    packed.writeUInt32LE(type, 4);
    packed.set(bytes, 8);
    return packed;
  };
  const chunks = [chunk(JSON_CHUNK, Buffer.from(JSON.stringify(json)), 0x20)];
  if (binary.length > 0) chunks.push(chunk(BINARY_CHUNK, binary, 0));
  const glb = Buffer.concat([Buffer.alloc(12), ...chunks]);
  [MAGIC, 2, glb.length].forEach((word, index) => glb.writeUInt32LE(word, index * 4));
  return glb;
}

/** Undefined when the bytes are not a GLB. */
export function unpackGlb(bytes: Uint8Array): { json: Uint8Array; binary?: Uint8Array } | undefined {
  const glb = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (glb.length < 12 || glb.readUInt32LE(0) !== MAGIC) return undefined;
  if (glb.readUInt32LE(4) !== 2)
    throw new UserError(`it is glTF version ${glb.readUInt32LE(4)}, and only 2 can be read`);
  const chunks = new Map<number, Uint8Array>();
  for (let at = 12; at + 8 <= Math.min(glb.length, glb.readUInt32LE(8)); at += 8 + glb.readUInt32LE(at)) {
    if (at + 8 + glb.readUInt32LE(at) > glb.length) throw new UserError('it is cut short');
    chunks.set(glb.readUInt32LE(at + 4), glb.subarray(at + 8, at + 8 + glb.readUInt32LE(at)));
  }
  const json = chunks.get(JSON_CHUNK);
  if (!json) throw new UserError('it is cut short');
  return { json, binary: chunks.get(BINARY_CHUNK) };
}
