/** The picture of a texture, and how it lies on a surface. */
import { RADIANS } from '../../../core/math/scalar.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { MeshTexture, Wrap } from '../kit/model.ts';
import type { FbxDocument, FbxObject } from './document.ts';
import { childOf, textOf } from './record.ts';

export const isTexture = ({ kind }: FbxObject): boolean => kind.endsWith('Texture');

/** An ASCII file holds it as pieces of base 64. */
function contentOf({ record }: FbxObject): Uint8Array {
  const pieces = childOf(record, 'Content')?.values ?? [];
  if (pieces[0] instanceof Uint8Array) return pieces[0];
  return Buffer.concat(pieces.map((piece) => Buffer.from(String(piece), 'base64')));
}

/** 3ds Max's OSL and Arnold bitmaps name their file in a property. */
function pathsOf(object: FbxObject): string[] {
  const paths = ['RelativeFilename', 'FileName', 'Filename'].map((name) => textOf(object.record, name));
  return [...paths, String(object.values(object.find(/\|filename$/i) ?? '')[0] ?? '')].filter(Boolean);
}

/** Takes FBX's scale, turn in radians and move of UVs from the bottom left. */
export function uvTransform([width, height]: number[], turn: number, [u, v]: number[]): MeshTexture['transform'] {
  if (width === 1 && height === 1 && turn === 0 && u === 0 && v === 0) return undefined;
  const offset: [number, number] = [u - height * Math.sin(turn), 1 - v - height * Math.cos(turn)];
  return { offset, scale: [width, height], rotation: turn + 0 };
}

export class Textures {
  readonly #file: SourceFile;
  readonly #context: ImportContext;
  readonly #fromBlender: boolean;
  /** By path: a picture that several textures use is embedded only once. */
  readonly #embedded = new Map<string, Uint8Array>();
  readonly #found = new Map<string, Uint8Array | undefined>();

  constructor({ objects, creator }: FbxDocument, file: SourceFile, context: ImportContext) {
    this.#file = file;
    this.#context = context;
    this.#fromBlender = creator.startsWith('Blender');
    for (const video of objects.filter(({ kind }) => kind === 'Video')) {
      const bytes = contentOf(video);
      if (bytes.length > 0) for (const key of [video.id, ...pathsOf(video)]) this.#embedded.set(key, bytes);
    }
  }

  /** `uvSets` are the names of the mesh's. */
  get(top: FbxObject, uvSets: string[]): MeshTexture | undefined {
    const texture = this.#firstPicture(top);
    const bytes = texture && this.#bytesOf(texture);
    if (!bytes) return undefined;
    if (texture.number('CurrentMappingType', 0) !== 0 || texture.number('UVSwap', 0) !== 0)
      this.#context.note('Projected textures, and those with U and V swapped, follow the plain UVs.');
    const wrap = (axis: string): Wrap => (texture.number(`WrapMode${axis}`, 0) === 1 ? 'clamp' : 'repeat');
    const uvSet = Math.max(0, uvSets.indexOf(String(texture.values('UVSet')[0])));
    return { bytes, uvSet, wrap: [wrap('U'), wrap('V')], transform: this.#transformOf(texture) };
  }

  /** Layers and shader networks come down to one of their pictures. */
  #firstPicture(top: FbxObject): FbxObject | undefined {
    const network = new Set([top]);
    for (const { links } of network) for (const { source } of links) if (isTexture(source)) network.add(source);
    const picture = [...network].find((one) => pathsOf(one).length + one.sources('Video').length > 0);
    const layers = top.kind === 'LayeredTexture' ? top.sources('Texture').length : 0;
    if (!picture) this.#context.note('Procedural textures were left out.');
    else if (layers > 1) this.#context.note('Of layered textures, only the first layer was kept.');
    else if (layers === 0 && (picture !== top || top.find(/\|filename$/i)))
      this.#context.note('Shader networks were replaced by their first picture, without their settings.');
    return picture;
  }

  #bytesOf(texture: FbxObject): Uint8Array | undefined {
    const videos = texture.sources('Video');
    const paths = [texture, ...videos].flatMap(pathsOf);
    const embedded = [...videos.map(({ id }) => id), ...paths].map((key) => this.#embedded.get(key)).find(Boolean);
    const name = paths[0] ?? texture.name;
    if (embedded || this.#found.has(name)) return embedded ?? this.#found.get(name);
    let bytes: Uint8Array | undefined;
    for (const path of paths) bytes ??= this.#context.find(path, this.#file)?.bytes;
    if (!bytes) this.#context.note(`The picture ${JSON.stringify(name)} was not found.`);
    this.#found.set(name, bytes);
    return bytes;
  }

  #transformOf(texture: FbxObject): MeshTexture['transform'] {
    const pair = (name: string, usual: number): number[] => [0, 1].map((part) => texture.number(name, usual, part));
    const [scale, move, turn] = [pair('Scaling', 1), pair('Translation', 0), texture.number('Rotation', 0, 2)];
    // Blender writes the inverse of its Mapping node's scale and turn, the turn in radians.
    if (this.#fromBlender) return uvTransform([1 / (scale[0] || 1), 1 / (scale[1] || 1)], 0 - turn, move);
    if (turn !== 0) this.#context.note('Turned textures turn about the corner of their UVs, so they may be shifted.');
    return uvTransform(scale, 0 - turn * RADIANS, move);
  }
}
