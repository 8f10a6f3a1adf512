/** The largest level of a KTX2 file. A window cannot run the transcoder, which needs `eval`. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { inflateSync, zstdDecompressSync } from 'node:zlib';
import { read, type KTX2Container } from 'ktx-parse';
import { UserError } from '../../../../core/base/errors.ts';
import { checkSize, type Pixels } from './pixels.ts';

interface BasisFile {
  isValid(): boolean;
  startTranscoding(): boolean;
  transcodeImage(into: Uint8Array, ...levelLayerFaceFormatFlagsChannels: number[]): boolean;
  close(): void;
  delete(): void;
}

interface Basis {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => BasisFile;
}

const RGBA32 = 13;
const [ZSTANDARD, ZLIB] = [2, 3];
/** For Vulkan's 8-bit formats, linear and sRGB: which byte of a pixel each channel is. */
const LAYOUTS: [formats: number[], bytes: number[]][] = [
  [[9, 15], Array.of(0, 0, 0)],
  [[23, 29], Array.of(0, 1, 2)],
  [[37, 43], Array.of(0, 1, 2, 3)],
  [[44, 50], Array.of(2, 1, 0, 3)],
];

let transcoder: Promise<Basis> | undefined;

/** three ships it as a CommonJS script in a package of modules, so it cannot be imported. */
async function loadTranscoder(): Promise<Basis> {
  const require = createRequire(import.meta.url);
  const path = require.resolve('three/addons/libs/basis/basis_transcoder.js');
  const script = compileFunction(`${await readFile(path, 'utf8')}\nreturn BASIS;`, ['require', '__dirname']);
  const start = (script as (...given: unknown[]) => (options: object) => Promise<Basis>)(require, dirname(path));
  const wasmBinary = await readFile(join(dirname(path), 'basis_transcoder.wasm'));
  const basis = await start({ wasmBinary, print() {}, printErr() {} });
  basis.initializeBasis();
  return basis;
}

async function transcode(bytes: Uint8Array, into: Uint8Array): Promise<void> {
  const file = new (await (transcoder ??= loadTranscoder())).KTX2File(new Uint8Array(bytes));
  try {
    if (!(file.isValid() && file.startTranscoding() && file.transcodeImage(into, 0, 0, 0, RGBA32, 0, -1, -1)))
      throw new UserError('it is damaged, or a kind of KTX2 that cannot be read');
  } finally {
    file.close();
    file.delete();
  }
}

function copyPlain({ vkFormat, supercompressionScheme, levels }: KTX2Container, into: Uint8Array): void {
  const layout = LAYOUTS.find(([formats]) => formats.includes(vkFormat))?.[1];
  if (!layout) throw new UserError('it is a kind of KTX2 that cannot be read');
  const size = Math.max(...layout) + 1;
  const scheme: number = supercompressionScheme;
  const unpack = scheme === ZSTANDARD ? zstdDecompressSync : scheme === ZLIB ? inflateSync : undefined;
  const level = unpack?.(levels[0].levelData, { maxOutputLength: into.length }) ?? levels[0].levelData;
  if (level.length < (into.length / 4) * size) throw new UserError('it is cut short');
  for (let at = 0; at < into.length; at++)
    into[at] = at % 4 < layout.length ? level[(at >> 2) * size + layout[at % 4]] : 255;
}

export async function readKtx2(bytes: Buffer): Promise<Pixels> {
  const [width, height] = [bytes.readUInt32LE(20), bytes.readUInt32LE(24)];
  checkSize(width, height);
  const data = new Uint8Array(4 * width * height);
  // Basis files name no Vulkan format.
  if (bytes.readUInt32LE(12) === 0) await transcode(bytes, data);
  else copyPlain(read(new Uint8Array(bytes)), data);
  return { width, height, data };
}
