/** The common part of USD's composition: sublayers, references, payloads, inherits and the selected variants. */
import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import { MAX_IMPORT_BYTES } from '../kit/sourceFiles.ts';
import { newPrim, primAt, type Prim, type Reference, type Value } from './prim.ts';
import { parseUsda } from './usda.ts';
import { parseUsdc } from './usdc.ts';

const MAX_PRIMS = 500_000;

/** One layer's opinion of a prim, and how its paths map onto the stage. */
interface Opinion {
  prim: Prim;
  layer: SourceFile;
  root: Prim;
  mapPath(path: string): string;
}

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
      path,
      stem: file.stem,
      bytes,
      text: (part = bytes) => file.text(part),
      decode: file.decode,
    }));
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`it is a damaged package (${messageOf(error)})`);
  }
}

export class Composer {
  readonly #context: ImportContext;
  readonly #layers = new Map<string, Prim>();
  readonly #packed: SourceFile[];
  readonly #top: SourceFile;
  #prims = 0;

  constructor(file: SourceFile, context: ImportContext) {
    const zipped = file.bytes[0] === 0x50 && file.bytes[1] === 0x4b;
    const top = (this.#packed = zipped ? unpack(file) : []).find(({ path }) => /\.usd[ac]?$/i.test(path));
    if (zipped && !top) throw new UserError('the package holds no USD file');
    this.#context = context;
    this.#top = top ?? file;
  }

  /** A file of the package, or one beside the file. */
  find(asset: string, from = this.#top): SourceFile | undefined {
    if (this.#packed.length === 0) return this.#context.find(asset, from);
    const wanted = posix.join(posix.dirname(from.path), asset);
    return (
      this.#packed.find(({ path }) => path === wanted) ??
      this.#packed.find(({ path }) => posix.basename(path) === posix.basename(asset))
    );
  }

  stage(): Prim {
    return this.#merge(this.#stack(this.#top, 0), '', 0);
  }

  /** A layer and its sublayers, strongest first. */
  #stack(layer: SourceFile, depth: number): Opinion[] {
    this.#count(depth);
    const binary = Buffer.from(layer.bytes.subarray(0, 8)).toString() === 'PXR-USDC';
    const root =
      this.#layers.get(layer.path) ?? (binary ? parseUsdc(layer.bytes, this.#context.note) : parseUsda(layer.text()));
    this.#layers.set(layer.path, root);
    const sublayers = [root.metadata.subLayers ?? []].flat() as (string | Reference)[];
    const below = sublayers.flatMap((entry) =>
      this.#open(typeof entry === 'string' ? entry : entry.asset, layer, depth),
    );
    return [{ prim: root, layer, root, mapPath: (path) => path }, ...below];
  }

  #open(asset: string, from: SourceFile, depth: number): Opinion[] {
    const layer = this.find(asset, from);
    if (!layer) this.#context.note(`The layer ${asset} was not found.`);
    return layer ? this.#stack(layer, depth + 1) : [];
  }

  #count(depth: number): void {
    if (depth > MAX_NESTING) throw new UserError(`it is nested more than ${MAX_NESTING} deep, or refers to itself`);
    if (++this.#prims > MAX_PRIMS) throw new UserError(`it holds more than ${MAX_PRIMS} prims`);
  }

  /** An opinion followed by those of its variants and references. `chosen` gathers the selections, strongest first. */
  #expand(opinion: Opinion, path: string, chosen: Map<string, Value>, depth: number): Opinion[] {
    this.#count(depth);
    const { prim, layer, root } = opinion;
    for (const [set, name] of Object.entries(prim.metadata.variants ?? {}))
      if (!chosen.has(set)) chosen.set(set, name as Value);
    const variants = [...prim.variants].flatMap(([set, choices]) => choices.get(String(chosen.get(set))) ?? []);
    const referred = prim.references.flatMap(({ asset, path: target }) => {
      const stack = asset ? this.#open(asset, layer, depth) : [{ ...opinion, prim: root }];
      const from = target || `/${String(stack[0]?.root.metadata.defaultPrim ?? stack[0]?.root.children[0]?.name)}`;
      const mapPath = (inner: string): string => (inner.startsWith(from) ? path + inner.slice(from.length) : inner);
      return stack.flatMap((entry) => {
        const found = primAt(entry.root, from);
        return found ? [{ ...entry, prim: found, mapPath }] : [];
      });
    });
    const weaker = [...variants.map((variant) => ({ ...opinion, prim: variant })), ...referred];
    return [opinion, ...weaker.flatMap((entry) => this.#expand(entry, path, chosen, depth + 1))];
  }

  #merge(given: Opinion[], path: string, depth: number): Prim {
    const chosen = new Map<string, Value>();
    const opinions = given.flatMap((opinion) => this.#expand(opinion, path, chosen, depth));
    const defining = opinions.find(({ prim }) => prim.specifier !== 'over' && prim.name !== '') ?? opinions[0];
    const merged = newPrim(
      given[0].prim.name,
      defining.prim.specifier,
      opinions.find(({ prim }) => prim.type)?.prim.type,
    );
    for (const { prim, mapPath } of opinions.toReversed()) {
      Object.assign(merged.metadata, prim.metadata);
      for (const [name, attribute] of prim.attributes) {
        const said = attribute.value !== undefined || attribute.samples?.length || attribute.targets;
        if (said) merged.attributes.set(name, { ...attribute, targets: attribute.targets?.map(mapPath) });
      }
    }
    const children = opinions.flatMap((opinion) => opinion.prim.children.map((prim) => ({ ...opinion, prim })));
    for (const [name, group] of Map.groupBy(children, ({ prim }) => prim.name)) {
      merged.children.push(this.#merge(group, `${path}/${name}`, depth + 1));
    }
    return merged;
  }
}
