/** The Amiga's IFF pictures, which older LightWave content uses. */
import { UserError } from '../../../../core/base/errors.ts';
import { checkSize, type Pixels } from './pixels.ts';

const HOLD_AND_MODIFY = 0x800;

function unpacked(body: Buffer, length: number): Buffer {
  const rows = Buffer.alloc(length);
  let filled = 0;
  for (let at = 0; filled < length && at + 1 < body.length;) {
    const code = body.readInt8(at++);
    if (code >= 0) filled += body.copy(rows, filled, at, (at += code + 1));
    else if (code > -128) rows.fill(body[at++], filled, (filled = Math.min(length, filled + 1 - code)));
  }
  return rows.subarray(0, filled);
}

export function readIlbm(bytes: Buffer): Pixels {
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at + 8 <= bytes.length;) {
    const length = bytes.readUInt32BE(at + 4);
    chunks.set(bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, at + 8 + length));
    at += 8 + length + (length % 2);
  }
  const [header, body, palette, mode] = ['BMHD', 'BODY', 'CMAP', 'CAMG'].map((id) => chunks.get(id));
  if (!header || !body) throw new UserError('it is cut short');
  const [width, height] = [header.readUInt16BE(0), header.readUInt16BE(2)];
  const [planes, masking, compression] = header.subarray(8);
  checkSize(width, height);
  const deep = planes === 24 || planes === 32;
  if (compression > 1 || (!deep && (planes > 8 || (mode?.readUInt32BE() ?? 0) & HOLD_AND_MODIFY)))
    throw new UserError('it is a kind of IFF that cannot be read');
  const planeLength = 2 * Math.ceil(width / 16);
  const rowLength = planeLength * (planes + Number(masking === 1));
  const rows = compression ? unpacked(body, rowLength * height) : body;
  if (rows.length < rowLength * height) throw new UserError('it is cut short');
  const data = new Uint8Array(4 * width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      let value = 0;
      for (let plane = 0; plane < planes; plane++)
        value |= ((rows[y * rowLength + plane * planeLength + (x >> 3)] >> (7 - (x & 7))) & 1) << plane;
      for (let part = 0; part < 3; part++)
        data[at + part] = deep
          ? value >> (8 * part)
          : (palette?.[3 * value + part] ?? (255 * value) / (2 ** planes - 1));
      data[at + 3] = planes === 32 ? value >> 24 : 255;
    }
  }
  return { width, height, data };
}
