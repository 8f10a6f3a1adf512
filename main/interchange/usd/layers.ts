/** Finds, unpacks and parses the files of a stage, each once. */
import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import { MAX_IMPORT_BYTES } from '../kit/sourceFiles.ts';
import { parseMaterialX } from './materialx.ts';
import type { Prim } from './prim.ts';
import { parseUsda } from './usda.ts';
import { parseUsdc } from './usdc.ts';

function unpack(file: SourceFile): SourceFile[] {
  let size = 0;
  try {
    const entries = unzipSync(file.bytes, {
      filter({ originalSize }) {
        if ((size += originalSize) > MAX_IMPORT_BYTES)
          throw new UserError(`it unpacks to more than ${MAX_IMPORT_BYTES / 2 ** 20} MB`);
        return true;
      },
    });
    return Object.entries(entries).map(([path, bytes]) => ({
      path: `${file.path}/${path}`,
      stem: file.stem,
      bytes,
      text: (part = bytes) => file.text(part),
      decode: file.decode,
    }));
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`it is a damaged package (${messageOf(error)})`);
  }
}

export class Layers {
  readonly #context: ImportContext;
  readonly #layers = new Map<string, Prim>();
  readonly #files = new Map<string, SourceFile>();
  readonly #found = new Map<string, SourceFile | undefined>();
  /** For each file that came in a package. */
  readonly #packages = new Map<SourceFile, { prefix: string; files: SourceFile[] }>();
  readonly #firstLayers = new Map<SourceFile, SourceFile>();
  readonly top: SourceFile;

  constructor(file: SourceFile, context: ImportContext) {
    this.#context = context;
    this.top = this.layerIn(file);
  }

  /** A package's first layer, or any other file itself. */
  layerIn(file: SourceFile): SourceFile {
    if (file.bytes[0] !== 0x50 || file.bytes[1] !== 0x4b) return file;
    const known = this.#firstLayers.get(file);
    if (known) return known;
    const holder = { prefix: `${file.path}/`, files: unpack(file) };
    const first = holder.files.find(({ path }) => /\.usd[ac]?$/i.test(path));
    if (!first) throw new UserError('the package holds no USD file');
    for (const packed of holder.files) this.#packages.set(packed, holder);
    this.#firstLayers.set(file, first);
    return first;
  }

  /** A file of the package, or one beside the file. It is the same object each time. */
  find(asset: string, from = this.top): SourceFile | undefined {
    const key = `${from.path}\n${asset}`;
    if (!this.#found.has(key)) {
      const file = this.#search(asset, from);
      if (file && !this.#files.has(file.path)) this.#files.set(file.path, file);
      this.#found.set(key, file && this.#files.get(file.path));
    }
    return this.#found.get(key);
  }

  #search(asset: string, from: SourceFile): SourceFile | undefined {
    const holder = this.#packages.get(from);
    if (!holder) return this.#context.find(asset, from);
    const wanted = posix.join(posix.dirname(from.path.slice(holder.prefix.length)), asset);
    return (
      holder.files.find(({ path }) => path === holder.prefix + wanted) ??
      holder.files.find(({ path }) => posix.basename(path) === posix.basename(asset))
    );
  }

  parsed(layer: SourceFile): Prim {
    const binary = Buffer.from(layer.bytes.subarray(0, 8)).toString() === 'PXR-USDC';
    const parseText = /\.mtlx$/i.test(layer.path) ? parseMaterialX : parseUsda;
    const root = this.#layers.get(layer.path) ?? (binary ? parseUsdc(layer.bytes) : parseText(layer.text()));
    this.#layers.set(layer.path, root);
    return root;
  }
}
