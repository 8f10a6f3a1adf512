/** The material libraries of OBJ files, with the PBR extension. */
import { listed } from '../../../core/base/words.ts';
import { clamp, type Vec3 } from '../../../core/math/scalar.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial, MeshTexture } from '../kit/model.ts';
import { linearColor, roughnessOfExponent } from '../kit/surface.ts';
import { statementsOf, type Statement } from './statements.ts';

const WHITE: Vec3 = [1, 1, 1];
/** The `illum` models with glass or refraction, and those with refraction. Maya writes 4 for any surface. */
const [GLASS, REFRACTING] = [
  [4, 6, 7, 9],
  [6, 7],
];
const OPTION =
  /^-(?:(imfchan|type|colorspace)\s+(\S+)|([a-z]+)((?:\s+(?:[-+]?[\d.]+(?:e[-+]?\d+)?|on|off)(?=\s))+))\s+/i;
const READ_OPTIONS = ['-s', '-o', '-clamp', '-bm', '-imfchan'];
const CHANNELS = new Map<string | undefined, MeshTexture['channel']>([
  ['r', 'r'],
  ['g', 'g'],
  ['b', 'b'],
  ['m', 'a'],
]);

/** One `newmtl`. It remembers what was asked of it, so that the rest can be named. */
class Definition {
  readonly statements = new Map<string, Statement>();
  /** Blender writes roughness where the format has gloss, and metalness where it has reflection. */
  readonly byBlender: boolean;
  bumpScale?: number;
  readonly #asked = new Set<string>();
  readonly #unreadOptions: string[] = [];
  readonly #library: SourceFile;
  readonly #context: ImportContext;

  constructor(library: SourceFile, byBlender: boolean, context: ImportContext) {
    this.#library = library;
    this.byBlender = byBlender;
    this.#context = context;
  }

  number(keyword: string): number | undefined {
    return this.#numbers(keyword)?.[0];
  }

  /** Linear. What is over 1 is taken as a strength. */
  color(keyword: string): Vec3 | undefined {
    const [red, green = red, blue = red] = this.#numbers(keyword) ?? [];
    if (red === undefined) return undefined;
    const strength = Math.max(1, red, green, blue);
    return linearColor([red / strength, green / strength, blue / strength]).map((part) => part * strength) as Vec3;
  }

  /** That of the first keyword that it has. */
  map(...keywords: string[]): MeshTexture | undefined {
    const keyword = keywords.find((own) => this.statements.has(own)) ?? '';
    let reference = this.statements.get(keyword)?.rest;
    this.#asked.add(keyword);
    if (!reference) return undefined;
    const options = new Map<string, string[]>();
    for (let option; (option = OPTION.exec(reference)); reference = reference.slice(option[0].length)) {
      const [name, ...values] = option[0].trim().toLowerCase().split(/\s+/);
      options.set(name, values);
      if (!READ_OPTIONS.includes(name)) this.#unreadOptions.push(name);
    }
    const bytes = this.#context.find(reference.replace(/^"(.*)"$/, '$1'), this.#library)?.bytes;
    if (!bytes) return void this.#context.note(`The picture ${reference} was not found.`);
    const numbers = (name: string): number[] => options.get(name)?.map(Number).filter(Number.isFinite) ?? [];
    const [[width = 1, height = 1], [u = 0, v = 0]] = [numbers('-s'), numbers('-o')];
    this.bumpScale ??= /bump|norm/.test(keyword) ? numbers('-bm').at(0) : undefined;
    return {
      bytes,
      channel: CHANNELS.get(options.get('-imfchan')?.[0]),
      wrap: options.get('-clamp')?.[0] === 'on' ? ['clamp', 'clamp'] : undefined,
      transform:
        width === 1 && height === 1 && u === 0 && v === 0
          ? undefined
          : { scale: [width, height], offset: [u, 1 - height - v] },
    };
  }

  /** The keywords and options that were not used, but for those that are zero. */
  leftOut(): string[] {
    const unused = [...this.statements.values()].filter(
      ({ keyword, words }) => !this.#asked.has(keyword) && words.some((word) => Number(word) !== 0),
    );
    return [...unused.map(({ text }) => text.split(/\s/)[0].slice(0, 20)), ...this.#unreadOptions];
  }

  #numbers(keyword: string): number[] | undefined {
    const numbers = this.statements.get(keyword)?.words.map(Number);
    if (!numbers?.length || !numbers.every(Number.isFinite)) return undefined;
    this.#asked.add(keyword);
    return numbers;
  }
}

/** Programs write black beside a map that is to replace the colour. */
function beside(map: MeshTexture | undefined, color: Vec3 | undefined): Vec3 | undefined {
  return map && !color?.some(Boolean) ? WHITE : color;
}

function materialOf(name: string, own: Definition): MeshMaterial {
  const [texture, emissive, opacityMap] = [own.map('map_kd'), own.map('map_ke'), own.map('map_d')];
  const roughnessMap = own.map('map_pr');
  const gloss = roughnessMap ? undefined : own.map('map_ns');
  const roughness = roughnessMap ?? (gloss && { ...gloss, inverted: !own.byBlender });
  const metalness = own.byBlender ? own.map('map_pm', 'map_refl', 'refl') : own.map('map_pm');
  const [normal, bump] = [own.map('norm', 'map_norm', 'map_kn'), own.map('map_bump', 'bump')];
  const [exponent = 10, statedRoughness, statedMetalness] = ['ns', 'pr', 'pm'].map((keyword) => own.number(keyword));
  const [clear = 0, model = 2, ior] = ['tr', 'illum', 'ni'].map((keyword) => own.number(keyword));
  const opacity = clamp(own.number('d') ?? 1 - clear, 0, 1);
  const isGlass = !opacityMap && (opacity < 1 ? GLASS.includes(model) : REFRACTING.includes(model) && (ior ?? 1) > 1);
  const color = beside(texture, own.color('kd')) ?? linearColor([0.8, 0.8, 0.8]);
  return {
    name,
    // Glass is written with next to no diffuse colour, which here would tint it black.
    color: isGlass && Math.max(...color) < 0.02 ? WHITE : color,
    opacity: isGlass || (opacityMap && opacity === 0) ? 1 : Math.max(0.05, opacity),
    transmission: isGlass ? 1 - (opacity % 1) : undefined,
    ior,
    roughness: roughness ? 1 : (statedRoughness ?? roughnessOfExponent(exponent)),
    metalness: metalness ? 1 : statedMetalness,
    emissive: beside(emissive, own.color('ke')),
    clearcoat: own.number('pc'),
    clearcoatRoughness: own.number('pcr'),
    bumpScale: own.bumpScale,
    texture,
    maps: { opacity: opacityMap, roughness, metalness, normal, bump, emissive, occlusion: own.map('map_ao') },
  };
}

function definitionsIn(library: SourceFile, context: ImportContext): [string, Definition][] {
  const text = library.text();
  const byBlender = /^#\s*Blender/.test(text);
  const found: [string, Definition][] = [];
  for (const statement of statementsOf(text)) {
    if (statement.keyword === 'newmtl') found.push([statement.rest, new Definition(library, byBlender, context)]);
    else found.at(-1)?.[1].statements.set(statement.keyword, statement);
  }
  return found;
}

/** Those of the `used` materials that the libraries define. */
export function readMaterials(
  references: ReadonlySet<string>,
  used: ReadonlySet<string>,
  file: SourceFile,
  context: ImportContext,
): Map<string, MeshMaterial> {
  const libraries = [...references].map((reference) => {
    const whole = context.find(reference, file);
    const found = whole ? [whole] : reference.split(/\s+/).flatMap((name) => context.find(name, file) ?? []);
    if (found.length === 0) context.note(`The material library ${reference} was not found.`);
    return found;
  });
  const defined = new Map(libraries.flat().flatMap((library) => definitionsIn(library, context)));
  const wanted = [...defined].filter(([name]) => used.has(name));
  const materials = new Map(wanted.map(([name, own]) => [name, materialOf(name, own)]));
  const leftOut = [...new Set(wanted.flatMap(([, own]) => own.leftOut()))];
  if (leftOut.length > 0) context.note(`Left out of the materials: ${listed(leftOut, 16)}.`);
  const lacking = [...used].filter((name) => !defined.has(name) && !/^(|\(null\)|none)$/i.test(name));
  if (lacking.length > 0 && defined.size > 0 && libraries.every(({ length }) => length > 0))
    context.note(`No material library defines ${listed(lacking.map((name) => `"${name}"`))}, so that is plain grey.`);
  return materials;
}
