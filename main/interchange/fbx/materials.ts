import { clamp } from '../../../core/math/scalar.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial } from '../kit/model.ts';
import { pictureOf } from '../kit/pictures.ts';
import type { FbxObject } from './document.ts';
import { childOf, textOf } from './record.ts';

const BASE_COLOR = /(?:^DiffuseColor|\|base_?color(?:_map)?|\|TEX_color_map)$/i;
const PLAIN: MeshMaterial = { name: 'Default', color: [0.6, 0.6, 0.6] };

/** An ASCII file holds it as pieces of base 64. */
function contentOf({ record }: FbxObject): Uint8Array {
  const pieces = childOf(record, 'Content')?.values ?? [];
  if (pieces[0] instanceof Uint8Array) return pieces[0];
  return Buffer.concat(pieces.map((piece) => Buffer.from(String(piece), 'base64')));
}

function pathsOf({ record }: FbxObject): string[] {
  return ['RelativeFilename', 'FileName', 'Filename'].map((name) => textOf(record, name)).filter(Boolean);
}

export class Materials {
  readonly #file: SourceFile;
  readonly #context: ImportContext;
  /** By path: a picture that several textures use is embedded only once. */
  readonly #embedded = new Map<string, Uint8Array>();
  readonly #read = new Map<FbxObject, MeshMaterial>();

  constructor(objects: FbxObject[], file: SourceFile, context: ImportContext) {
    this.#file = file;
    this.#context = context;
    for (const video of objects.filter(({ kind }) => kind === 'Video')) {
      const bytes = contentOf(video);
      if (bytes.length > 0) for (const key of [video.id, ...pathsOf(video)]) this.#embedded.set(key, bytes);
    }
  }

  get(material: FbxObject | undefined): MeshMaterial {
    if (!material) return PLAIN;
    const read = this.#read.get(material) ?? this.#convert(material);
    this.#read.set(material, read);
    return read;
  }

  #convert(material: FbxObject): MeshMaterial {
    const maps = material.links.filter(({ source }) => source.kind.endsWith('Texture'));
    const base = maps.find(({ property }) => BASE_COLOR.test(property ?? ''))?.source;
    if (maps.length > (base ? 1 : 0) || base?.kind === 'LayeredTexture')
      this.#context.note("Textures other than a material's base colour were left out.");
    const texture = base && this.#picture(base.sources('Texture')[0] ?? base);
    const [red, green, blue] = [0, 1, 2].map((part) =>
      texture ? 1 : clamp(material.number('DiffuseColor', 0.8, part), 0, 1),
    );
    const clear = material.number('TransparencyFactor', 0) * material.number('TransparentColor', 0);
    const opacity = clamp(material.number('Opacity', 1 - clear), 0, 1);
    return { name: material.name, color: [red, green, blue], opacity, ...(texture && { texture }) };
  }

  #picture(texture: FbxObject): MeshMaterial['texture'] {
    const videos = texture.sources('Video');
    const paths = [texture, ...videos].flatMap(pathsOf);
    let bytes = [...videos.map(({ id }) => id), ...paths].map((key) => this.#embedded.get(key)).find(Boolean);
    for (const path of paths) bytes ??= this.#context.find(path, this.#file)?.bytes;
    if (!bytes) this.#context.note(`The picture ${JSON.stringify(paths[0] ?? texture.name)} was not found.`);
    if ([0, 1].some((part) => texture.number('Scaling', 1, part) !== 1 || texture.number('Translation', 0, part) !== 0))
      this.#context.note("Textures' tiling and offset were left out.");
    return bytes && pictureOf(bytes, this.#context);
  }
}
