/** The common part of USD's composition: sublayers, references, payloads, inherits and the selected variants. */
import { posix } from 'node:path';
import { UserError } from '../../../core/base/errors.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { Layers } from './layers.ts';
import { newPrim, numbersOf, primAt, type Attribute, type Prim, type Reference, type Value } from './prim.ts';

const MAX_PRIMS = 500_000;

/** One layer's opinion of a prim, and how its paths map onto the stage. */
interface Opinion {
  prim: Prim;
  layer: SourceFile;
  root: Prim;
  /** The layer that it is a sublayer of, or else its own. */
  top: SourceFile;
  mapPath(path: string): string;
  /** From its time codes to the stage's, and the same for those of `top`. */
  timing: Timing;
  topTiming: Timing;
}

type Timing = [offset: number, scale: number];

function codesPerSecondOf({ metadata }: Prim): number {
  return [metadata.timeCodesPerSecond, metadata.framesPerSecond].flatMap(numbersOf).find((rate) => rate > 0) ?? 24;
}

/** A path may be relative to the prim that holds it. */
function absolute(target: string, path: string): string {
  if (target.startsWith('/')) return target;
  const [, prim, property = ''] = /^(.*?)(\.[^./]+)?$/s.exec(target) as string[];
  return posix.join(path || '/', prim) + property;
}

/** An opinion's attribute as it is on the stage, over what weaker ones have said. */
function laidOver(
  weaker: Attribute | undefined,
  given: Attribute,
  opinion: Opinion,
  path: string,
): Attribute | undefined {
  const { value, type } = given;
  const [offset, scale] = opinion.timing;
  const samples: Attribute['samples'] =
    offset === 0 && scale === 1
      ? given.samples
      : given.samples?.map(([code, sample]) => [offset + scale * code, sample]);
  const valued = value !== undefined || !!samples?.length;
  const targets = given.targets?.map((target) =>
    target.startsWith('/') ? opinion.mapPath(target) : absolute(target, path),
  );
  if (!weaker && !valued && !targets) return undefined;
  return {
    ...weaker,
    ...(valued && { type, value, samples, layer: opinion.layer }),
    ...(targets && { targets }),
    metadata: { ...weaker?.metadata, ...given.metadata },
  };
}

export class Composer {
  readonly #context: ImportContext;
  readonly #layers: Layers;
  #prims = 0;

  constructor(layers: Layers, context: ImportContext) {
    this.#context = context;
    this.#layers = layers;
  }

  /** The stage's, to which the codes of all layers are brought. */
  get codesPerSecond(): number {
    return codesPerSecondOf(this.#layers.parsed(this.#layers.top));
  }

  stage(): Prim {
    return this.#merge(this.#stack(this.#layers.top, [0, 1], 0), '', 0);
  }

  /** A layer and its sublayers, strongest first. */
  #stack(layer: SourceFile, timing: Timing, depth: number): Opinion[] {
    this.#count(depth);
    const root = this.#layers.parsed(layer);
    const own: Opinion = { prim: root, layer, root, top: layer, mapPath: (path) => path, timing, topTiming: timing };
    const sublayers = [root.metadata.subLayers ?? []].flat() as (string | Reference)[];
    const below = sublayers.flatMap((entry) =>
      this.#open(typeof entry === 'string' ? { asset: entry, path: '' } : entry, own, depth),
    );
    return [own, ...below.map((opinion) => ({ ...opinion, top: layer, topTiming: timing }))];
  }

  /** The layers that an arc leads to. Without an asset, they are those that it is in. */
  #open({ asset, offset = 0, scale = 1 }: Reference, from: Opinion, depth: number): Opinion[] {
    const file = asset ? this.#layers.find(asset, from.layer) : from.top;
    const layer = file && this.#layers.layerIn(file);
    if (!layer) this.#context.note(`The layer ${asset} was not found.`);
    else if (asset && /\.(abc|vdb|obj|fbx|gl(b|tf))$/i.test(asset))
      this.#context.note(`The layer ${asset} is not USD, and was left out. Import it by itself.`);
    else {
      const [start, pace] = asset ? from.timing : from.topTiming;
      const rates = asset ? codesPerSecondOf(from.root) / codesPerSecondOf(this.#layers.parsed(layer)) : 1;
      return this.#stack(layer, [start + pace * offset, pace * rates * (scale > 0 ? scale : 1)], depth + 1);
    }
    return [];
  }

  #count(depth: number): void {
    if (depth > MAX_NESTING) throw new UserError(`it is nested more than ${MAX_NESTING} deep, or refers to itself`);
    if (++this.#prims > MAX_PRIMS) throw new UserError(`it holds more than ${MAX_PRIMS} prims`);
  }

  /** An opinion followed by those of its variants and references. `chosen` gathers the selections, strongest first. */
  #expand(opinion: Opinion, path: string, chosen: Map<string, Value>, depth: number): Opinion[] {
    this.#count(depth);
    const { prim } = opinion;
    for (const [set, name] of Object.entries(prim.metadata.variants ?? {}))
      if (!chosen.has(set)) chosen.set(set, name as Value);
    const variants = [...prim.variants].flatMap(([set, choices]) => choices.get(String(chosen.get(set))) ?? []);
    const referred = prim.references.flatMap((arc) => {
      const stack = this.#open(arc, opinion, depth);
      const from = arc.path || `/${String(stack[0]?.root.metadata.defaultPrim ?? stack[0]?.root.children[0]?.name)}`;
      const mapPath = (inner: string): string => {
        if (inner.startsWith(from) && /^([/.]|$)/.test(inner.slice(from.length)))
          return path + inner.slice(from.length);
        return arc.asset ? inner : opinion.mapPath(inner);
      };
      if (arc.asset && stack.length > 0 && !stack.some(({ root }) => primAt(root, from)))
        this.#context.note(`The layer ${arc.asset} has no prim ${from}.`);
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
    for (const opinion of opinions.toReversed()) {
      Object.assign(merged.metadata, opinion.prim.metadata);
      for (const [name, given] of opinion.prim.attributes) {
        const attribute = laidOver(merged.attributes.get(name), given, opinion, path);
        if (attribute) merged.attributes.set(name, attribute);
      }
    }
    const children = opinions.flatMap((opinion) => opinion.prim.children.map((prim) => ({ ...opinion, prim })));
    for (const [name, group] of Map.groupBy(children, ({ prim }) => prim.name)) {
      const child = this.#merge(group, `${path}/${name}`, depth + 1);
      child.parent = merged;
      merged.children.push(child);
    }
    return merged;
  }
}
