/** PosiStageNet 2: a tree of little-endian chunks, each headed by an id and a length. */
import { tidyName } from '../kit/poses.ts';

const PACKET = { data: 0x6755, info: 0x6756 };
const HEADER_SIZE = 12;

export interface PsnTracker {
  id: number;
  position?: number[];
  velocity?: number[];
  /** A rotation vector: its direction is the axis, and its length the angle in radians. */
  orientation?: number[];
  validity?: number[];
  acceleration?: number[];
  target?: number[];
  /** Seconds. */
  time?: number;
}

/** By chunk id. */
const FIELDS = ['position', 'velocity', 'orientation', 'validity', 'acceleration', 'target'] as const;
const TIME_FIELD = 6;

export type PsnPacket = { trackers: PsnTracker[] } | { names: Map<number, string> };

/** Undefined when a chunk runs past the end. */
function chunksOf(bytes: Buffer | undefined): Map<number, Buffer> | undefined {
  const chunks = new Map<number, Buffer>();
  for (let at = 0; bytes && at + 4 <= bytes.length;) {
    const end = at + 4 + (bytes.readUInt16LE(at + 2) & 0x7fff);
    if (end > bytes.length) return undefined;
    chunks.set(bytes.readUInt16LE(at), bytes.subarray(at + 4, end));
    at = end;
  }
  return chunks;
}

function secondsOf(bytes: Buffer | undefined): number | undefined {
  return bytes && bytes.length >= 8 ? Number(bytes.readBigUInt64LE()) / 1e6 : undefined;
}

function trackerOf(id: number, bytes: Buffer, packetTime: number | undefined): PsnTracker {
  const fields = chunksOf(bytes);
  const tracker: PsnTracker = { id, time: secondsOf(fields?.get(TIME_FIELD)) || packetTime };
  FIELDS.forEach((name, field) => {
    const [chunk, length] = [fields?.get(field), name === 'validity' ? 1 : 3];
    if (!chunk || chunk.length < length * 4) return;
    const values = Array.from({ length }, (_, index) => chunk.readFloatLE(index * 4));
    if (values.every(Number.isFinite)) tracker[name] = values;
  });
  return tracker;
}

/** Undefined for anything that is not a whole packet. */
export function decodePsn(bytes: Buffer): PsnPacket | undefined {
  const root = chunksOf(bytes);
  const isData = root?.has(PACKET.data);
  const parts = chunksOf(root?.get(isData ? PACKET.data : PACKET.info));
  const list = parts && (parts.get(0)?.length ?? 0) >= HEADER_SIZE ? chunksOf(parts.get(isData ? 1 : 2)) : undefined;
  if (!parts || !list) return undefined;
  if (isData) return { trackers: [...list].map(([id, tracker]) => trackerOf(id, tracker, secondsOf(parts.get(0)))) };
  return {
    names: new Map([...list].map(([id, tracker]) => [id, tidyName(chunksOf(tracker)?.get(0) ?? Buffer.alloc(0))])),
  };
}

function chunk(id: number, content: Buffer | Buffer[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), ...[content].flat()]);
  bytes.writeUInt16LE(id);
  bytes.writeUInt16LE((bytes.length - 4) | (Array.isArray(content) ? 0x8000 : 0), 2);
  return bytes;
}

export function encodePsn(trackers: PsnTracker[], time: number, frame: number): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 2, 3, frame & 0xff, 1]);
  header.writeBigUInt64LE(BigInt(Math.round(time * 1e6)));
  const fields = (tracker: PsnTracker): Buffer[] =>
    FIELDS.flatMap((name, field) =>
      tracker[name] ? chunk(field, Buffer.from(Float32Array.from(tracker[name]).buffer)) : [],
    );
  return chunk(PACKET.data, [
    chunk(0, header),
    chunk(
      1,
      trackers.map((tracker) => chunk(tracker.id, fields(tracker))),
    ),
  ]);
}
