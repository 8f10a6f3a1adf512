/** OpenTrackIO 1.0.1's datagram: a 16-byte, big-endian header and one segment of a sample. */

export const DEFAULT_PORT = 55_555;
export const MAX_SOURCE = 200;
export const Encoding = { JSON: 1, CBOR: 2 } as const;

const MAGIC = 'OTrk';
const At = { encoding: 5, sequence: 6, offset: 8, length: 12, checksum: 14, payload: 16 } as const;
const LAST = 0x8000;
/** With the IP and UDP headers, a datagram then fits an Ethernet frame. */
const SEGMENT_BYTES = 1456;

export interface Segment {
  encoding: number;
  sequence: number;
  offset: number;
  last: boolean;
  checksum: number;
  payload: Buffer;
}

/** Fletcher-16, with the protocol's modulus of 256. */
export function fletcher(...parts: Uint8Array[]): number {
  let [first, second] = [0, 0];
  for (const part of parts) {
    for (const byte of part) {
      first = (first + byte) & 0xff;
      second = (second + first) & 0xff;
    }
  }
  return (second << 8) | first;
}

/** The segment, or the counter that the datagram is dropped under. */
export function decodeSegment(bytes: Buffer, checked: boolean): Segment | string {
  if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) return 'foreign';
  if (bytes.length < At.payload) return 'short';
  const field = bytes.readUInt16BE(At.length);
  const end = At.payload + (field & ~LAST);
  if (bytes.length < end) return 'short';
  const payload = bytes.subarray(At.payload, end);
  const checksum = bytes.readUInt16BE(At.checksum);
  if (checked && checksum !== fletcher(bytes.subarray(0, At.checksum), payload)) return 'bad checksum';
  const encoding = bytes[At.encoding];
  if (encoding !== Encoding.JSON && encoding !== Encoding.CBOR) return 'unknown encoding';
  const [sequence, offset] = [bytes.readUInt16BE(At.sequence), bytes.readUInt32BE(At.offset)];
  return { encoding, sequence, offset, last: field >= LAST, checksum, payload };
}

/** The datagrams of one sample, numbered from `sequence`. */
export function encodeSegments(whole: Buffer, encoding: number, sequence: number, size = SEGMENT_BYTES): Buffer[] {
  const count = Math.ceil(whole.length / size);
  return Array.from({ length: count }, (_, index) => {
    const payload = whole.subarray(index * size, (index + 1) * size);
    const header = Buffer.alloc(At.payload);
    header.write(MAGIC, 'latin1');
    header[At.encoding] = encoding;
    header.writeUInt16BE((sequence + index) & 0xffff, At.sequence);
    header.writeUInt32BE(index * size, At.offset);
    header.writeUInt16BE(payload.length | (index === count - 1 ? LAST : 0), At.length);
    header.writeUInt16BE(fletcher(header.subarray(0, At.checksum), payload), At.checksum);
    return Buffer.concat([header, payload]);
  });
}
