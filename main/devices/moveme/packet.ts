/** Checks and small readings of a state datagram. Nothing here makes an object. */
import {
  Code,
  GEM_COUNT,
  Header,
  HEADER_SIZE,
  laserPointerAt,
  MAGIC,
  Motion,
  motionAt,
  Pointer,
  positionPointerAt,
  STATE_CODE,
  STATE_SIZE,
  Status,
  statusAt,
  TrackingFlag,
  VERSION,
} from './protocol.ts';

const word = new DataView(new ArrayBuffer(4));
const floats = new Float64Array(4);

/** `camera` is a picture, or the copy of the state that goes with one. */
export function classify(packet: Buffer): 'state' | 'short' | 'foreign' | 'camera' {
  if (packet.length < HEADER_SIZE) return 'short';
  if (packet.readUInt32BE(Header.magic) !== MAGIC || packet.readUInt32BE(Header.version) !== VERSION) return 'foreign';
  const code = packet.readUInt32BE(Header.code);
  if (code !== STATE_CODE) return code === 2 || code === 3 ? 'camera' : 'foreign';
  return packet.length < STATE_SIZE ? 'short' : 'state';
}

export function statusCode(packet: Buffer, slot: number): number {
  const at = statusAt(slot);
  return packet.readUInt32BE(at + Status.connected) === 1 ? packet.readUInt32BE(at + Status.code) : Code.notConnected;
}

export function isVisible(packet: Buffer, slot: number): boolean {
  return (packet.readUInt32BE(motionAt(slot) + Motion.trackingFlags) & TrackingFlag.visible) !== 0;
}

/** Whether the pose was measured. While the sphere is hidden the console only guesses it. */
export function hasPose(packet: Buffer, slot: number): boolean {
  const tracked = (packet.readUInt32BE(motionAt(slot) + Motion.trackingFlags) & TrackingFlag.tracked) !== 0;
  return tracked && isVisible(packet, slot) && statusCode(packet, slot) === Code.tracking;
}

export function isPointerValid(packet: Buffer, at: number): boolean {
  return packet.readUInt32BE(at + Pointer.valid) !== 0;
}

/** The console's time for a gem's state, in seconds. Zero when it gives none. */
export function gemTime(packet: Buffer, slot: number): number {
  const at = motionAt(slot) + Motion.timestamp;
  return (packet.readInt32BE(at) * 2 ** 32 + packet.readUInt32BE(at + 4)) / 1e6;
}

export function packetTime(packet: Buffer): number {
  let newest = 0;
  for (let slot = 0; slot < GEM_COUNT; slot++) {
    if (statusCode(packet, slot) !== Code.notConnected) newest = Math.max(newest, gemTime(packet, slot));
  }
  return newest;
}

/** Looks only at numbers that would reach a track, so that rubbish in an idle slot cannot stop a performance. */
export function isFinitePacket(packet: Buffer): boolean {
  for (let slot = 0; slot < GEM_COUNT; slot++) {
    if (!hasPose(packet, slot)) continue;
    for (let field: number = Motion.position; field <= Motion.handleAcceleration; field += 16) {
      if (!areFinite(packet, motionAt(slot) + field, field === Motion.orientation ? 4 : 3)) return false;
    }
    if (!isFinitePointer(packet, laserPointerAt(slot)) || !isFinitePointer(packet, positionPointerAt(slot)))
      return false;
  }
  return true;
}

function isFinitePointer(packet: Buffer, at: number): boolean {
  return !isPointerValid(packet, at) || areFinite(packet, at + Pointer.x, 2);
}

function areFinite(packet: Buffer, from: number, count: number): boolean {
  readFloats(floats, 0, packet, from, count);
  for (let index = 0; index < count; index++) if (!Number.isFinite(floats[index])) return false;
  return true;
}

/** Writes at `out[at]`. `Buffer.readFloatBE` would put every number on the heap. */
export function readFloats(out: Float64Array, at: number, packet: Buffer, from: number, count: number): void {
  for (let index = 0; index < count; index++, from += 4) {
    word.setInt32(0, (packet[from] << 24) | (packet[from + 1] << 16) | (packet[from + 2] << 8) | packet[from + 3]);
    out[at + index] = word.getFloat32(0);
  }
}
