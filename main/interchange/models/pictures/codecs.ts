/** Picture files to pixels and back. Each library is loaded when it is first needed. */
import { UserError } from '../../../../core/base/errors.ts';
import { formatOf, type PictureFormat } from '../../kit/pictures.ts';
import { readIlbm } from './ilbm.ts';
import { bufferOf, checkSize, isAll, type Pixels } from './pixels.ts';

/** None, fax, LZW, JPEG, deflate and PackBits. */
const TIFF_COMPRESSIONS = [1, 2, 3, 4, 5, 6, 7, 8, 32946, 32773];

/** Writers of BMP and TGA leave the fourth byte zero when there is no alpha. */
function withTrueAlpha({ width, height, data }: Pixels): Pixels {
  if (isAll({ width, height, data }, 3, 0)) for (let at = 3; at < data.length; at += 4) data[at] = 255;
  return { width, height, data };
}

async function readPng(bytes: Buffer): Promise<Pixels> {
  checkSize(bytes.readUInt32BE(16), bytes.readUInt32BE(20));
  // The library refuses what some programs append to a file.
  return (await import('pngjs')).PNG.sync.read(bytes.subarray(0, bytes.lastIndexOf('IEND') + 8));
}

async function readJpeg(bytes: Buffer): Promise<Pixels> {
  let at = 2;
  const isFrame = (marker: number): boolean => marker >= 0xc0 && marker <= 0xc3;
  while (!isFrame(bytes[at + 1])) at += bytes[at + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  checkSize(bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5));
  return (await import('jpeg-js')).decode(bytes, { useTArray: true, maxMemoryUsageInMB: 2048 });
}

async function readBmp(bytes: Buffer): Promise<Pixels> {
  checkSize(bytes.readInt32LE(18), Math.abs(bytes.readInt32LE(22)));
  return withTrueAlpha((await import('bmp-ts')).decode(bytes, { toRGBA: true }));
}

async function readTga(bytes: Buffer): Promise<Pixels> {
  const [width, height] = [bytes.readUInt16LE(12), bytes.readUInt16LE(14)];
  checkSize(width, height);
  const size = bytes[16] / 8;
  let at = 18 + bytes[0] + bytes[1] * bytes.readUInt16LE(5) * Math.ceil(bytes[7] / 8);
  if (bytes[2] < 8) at += width * height * size;
  for (let left = bytes[2] < 8 ? 0 : width * height; left > 0 && at <= bytes.length;) {
    const run = (bytes[at] & 127) + 1;
    at += 1 + (bytes[at] & 128 ? 1 : run) * size;
    left -= run;
  }
  if (at > bytes.length) throw new UserError('it is cut short');
  const { TGALoader } = await import('three/addons/loaders/TGALoader.js');
  return withTrueAlpha(new TGALoader().parse(new Uint8Array(bytes).buffer) as unknown as Pixels);
}

async function readTiff(bytes: Buffer): Promise<Pixels> {
  const { buffer } = new Uint8Array(bytes);
  const [view, little] = [new DataView(buffer), bytes[0] === 0x49];
  // The library trusts counts, and would follow a ring of pages for ever. Only the first page is wanted.
  const first = view.getUint32(4, little) + 2;
  const end = first + 12 * view.getUint16(first - 2, little);
  for (let at = first; at < end; at += 12)
    if (view.getUint32(at + 4, little) > bytes.length) throw new UserError('it is damaged');
  view.setUint32(end, 0);
  const { default: tiff } = await import('three/addons/libs/utif.module.js');
  const [page] = tiff.decode(buffer);
  const [width = 0, height = 0, compression = 1, planes = 1] = [256, 257, 259, 284].map((tag) => page[`t${tag}`]?.[0]);
  checkSize(width, height);
  if (!TIFF_COMPRESSIONS.includes(compression) || (planes === 2 && page.t277?.[0] !== 1))
    throw new UserError('it is a kind of TIFF that cannot be read');
  const [starts = [], lengths = []] = [page.t273 ?? page.t324, page.t279 ?? page.t325];
  if (starts.some((start, strip) => start + lengths[strip] > bytes.length)) throw new UserError('it is cut short');
  tiff.decodeImage(buffer, page);
  const pixels = { width, height, data: tiff.toRGBA8(page) };
  // That is what the library gives for a kind that it does not know.
  if (pixels.data.every((byte) => byte === 0))
    throw new UserError('it is blank, or a kind of TIFF that cannot be read');
  return pixels;
}

const READERS: Partial<Record<PictureFormat, (bytes: Buffer) => Pixels | Promise<Pixels>>> = {
  PNG: readPng,
  JPEG: readJpeg,
  BMP: readBmp,
  TGA: readTga,
  TIFF: readTiff,
  IFF: readIlbm,
  KTX2: async (bytes) => (await import('./ktx2.ts')).readKtx2(bytes),
};

/** Throws a `UserError` with the bare cause. */
export async function decodePicture(bytes: Uint8Array): Promise<Pixels> {
  const format = formatOf(bytes);
  if (!format) throw new UserError('it is not in a known picture format');
  const read = READERS[format];
  if (!read) throw new UserError(`it is ${format}, which cannot be converted. Save it as PNG`);
  try {
    return await read(bufferOf(bytes));
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`it is a damaged ${format} file`, { cause: error });
  }
}

export async function encodePng(pixels: Pixels): Promise<Uint8Array> {
  const { PNG } = await import('pngjs');
  const png = Object.assign(new PNG(), { width: pixels.width, height: pixels.height, data: bufferOf(pixels.data) });
  // Trying every filter on each row takes five times as long, for little.
  return PNG.sync.write(png, { filterType: 4 });
}
