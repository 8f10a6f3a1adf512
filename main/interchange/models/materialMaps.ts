/** Puts the maps of a format other than glTF into the channels where glTF has them. */
import type { Material, Texture } from '@gltf-transform/core';
import type { MeshMaterial, MeshTexture } from '../kit/model.ts';
import { formatOf, shownAs } from '../kit/pictures.ts';
import { CHANNELS, coverageOf, holds, interleaved, isNormalMap, normalsOf, planeOf } from './pictures/channels.ts';
import type { Coverage, Plane } from './pictures/channels.ts';
import { isAll } from './pictures/pixels.ts';
import type { Textures } from './textures.ts';

/** A flag is false for a map that could not be read, whose factor then means nothing, and undefined if there is none. */
export interface Mapped {
  coverage: Coverage;
  roughness?: boolean;
  metalness?: boolean;
  emissive?: boolean;
}

/** What a channel is to hold. Undefined is anything. */
type Wanted = MeshTexture | 'white' | undefined;

interface Packed {
  texture: Texture | null;
  /** For each channel, whether its map is in it. */
  filled: boolean[];
}

type Slot = 'BaseColor' | 'MetallicRoughness' | 'Normal' | 'Occlusion' | 'Emissive';

const isMap = (wanted: Wanted): wanted is MeshTexture => typeof wanted === 'object';

function placing({ uvSet = 0, transform }: MeshTexture): string {
  return [uvSet, transform?.offset ?? [0, 0], transform?.scale ?? [1, 1], transform?.rotation ?? 0].join();
}

export class MaterialMaps {
  readonly #textures: Textures;
  readonly #source: MeshMaterial;

  constructor(textures: Textures, source: MeshMaterial) {
    this.#textures = textures;
    this.#source = source;
  }

  async putOn(material: Material): Promise<Mapped> {
    const { name, texture: color, maps = {} } = this.#source;
    const put = (slot: Slot, texture: Texture | null, ...from: (MeshTexture | undefined)[]): void => {
      const [first, second = first] = from.filter(isMap);
      if (!texture) return;
      material[`set${slot}Texture`](texture);
      this.#textures.lay(material[`get${slot}TextureInfo`](), first);
      if (placing(first) !== placing(second))
        this.#textures.note(
          `In the material "${name}", the ${slot === 'BaseColor' ? 'opacity map lies as the colour' : 'metalness map lies as the roughness'} map does, and not in its own way.`,
        );
    };

    const { opacity, coverage } = await this.#opacity();
    const seeThrough = (this.#source.opacity ?? 1) < 1 || Boolean(this.#source.alphaCutoff);
    const rgb = CHANNELS.slice(0, 3).map((channel): Wanted => (color ? { bytes: color.bytes, channel } : 'white'));
    const base = await this.#pack([...rgb, opacity ?? (seeThrough ? 'white' : undefined)]);
    put('BaseColor', base.texture, color, opacity);

    const metal = maps.metalness ?? (this.#source.metalness ? 'white' : undefined);
    const surface = await this.#pack([undefined, maps.roughness ?? 'white', metal]);
    put('MetallicRoughness', surface.texture, maps.roughness, maps.metalness);
    put('Occlusion', (await this.#pack([maps.occlusion])).texture, maps.occlusion);
    put('Normal', await this.#normals(), maps.normal ?? maps.bump);
    if (maps.emissive) put('Emissive', await this.#textures.store(maps.emissive.bytes, name), maps.emissive);
    return {
      coverage: base.filled[3] ? coverage : 'OPAQUE',
      roughness: maps.roughness && surface.filled[1],
      metalness: maps.metalness && surface.filled[2],
      emissive: maps.emissive && material.getEmissiveTexture() !== null,
    };
  }

  #keyOf(wanted: Wanted): unknown {
    return isMap(wanted) ? [this.#textures.idOf(wanted.bytes), wanted.channel, wanted.inverted ?? false] : wanted;
  }

  /** The opacity map with its channel settled, unless it hides nothing. */
  async #opacity(): Promise<{ opacity?: MeshTexture; coverage: Coverage }> {
    const { texture: color, maps: { opacity: map } = {} } = this.#source;
    if (!map) return { coverage: 'OPAQUE' };
    // A colour picture's brightness is never its opacity.
    const isColor = color !== undefined && this.#textures.idOf(color.bytes) === this.#textures.idOf(map.bytes);
    const { channel, coverage } = await this.#textures.once(['opacity', this.#keyOf(map), isColor], async () => {
      const pixels = await this.#textures.pixels(map.bytes);
      const channel = map.channel ?? (isColor || (pixels && !isAll(pixels, 3, 255)) ? 'a' : undefined);
      return { channel, coverage: pixels ? coverageOf(planeOf(pixels, { ...map, channel })) : 'BLEND' } as const;
    });
    return { opacity: coverage === 'OPAQUE' ? undefined : { ...map, channel }, coverage };
  }

  async #normals(): Promise<Texture | null> {
    const { name, maps: { normal, bump } = {} } = this.#source;
    const textures = this.#textures;
    if (normal && bump && textures.idOf(normal.bytes) !== textures.idOf(bump.bytes))
      textures.note('Of a material that has both a normal map and a bump map, the bump map was left out.');
    if (normal || !bump) return normal ? textures.store(normal.bytes, name) : null;
    return textures.once(['bump', this.#keyOf(bump), bump.wrap], async () => {
      const pixels = await textures.pixels(bump.bytes, name);
      if (!pixels) return null;
      if (isNormalMap(pixels)) return textures.store(bump.bytes, name);
      return textures.storePixels(normalsOf(planeOf(pixels, bump), bump.wrap));
    });
  }

  /** Whether one picture is as it is wanted. One that only a browser can read is believed to be grey where it should be. */
  async #fits(bytes: Uint8Array, channels: Wanted[]): Promise<boolean> {
    for (const [at, wanted] of channels.entries()) {
      if (!wanted || (wanted === 'white' && at === 3 && formatOf(bytes) === 'JPEG')) continue;
      if (isMap(wanted) && wanted.channel === CHANNELS[at] && !wanted.inverted) continue;
      const pixels = await this.#textures.pixels(bytes);
      const believed = wanted === 'white' ? at === 3 : at < 3 && !wanted.inverted && wanted.channel !== 'a';
      if (!pixels && !(believed && shownAs(bytes))) return false;
      if (pixels && !(isMap(wanted) ? holds(pixels, at, planeOf(pixels, wanted)) : isAll(pixels, at, 255)))
        return false;
    }
    return true;
  }

  #pack(channels: Wanted[]): Promise<Packed> {
    const [textures, { name }] = [this.#textures, this.#source];
    return textures.once(['pack', ...channels.map((wanted) => this.#keyOf(wanted))], async () => {
      const maps = channels.filter(isMap);
      const isFirst = (wanted: Wanted): boolean =>
        isMap(wanted) && textures.idOf(wanted.bytes) === textures.idOf(maps[0].bytes);
      const whole = async (): Promise<Packed> => {
        const texture = await textures.store(maps[0].bytes, name);
        return { texture, filled: channels.map((wanted) => texture !== null && isFirst(wanted)) };
      };
      if (maps.length === 0) return { texture: null, filled: [] };
      if (maps.every(isFirst) && (await this.#fits(maps[0].bytes, channels))) return whole();
      // A colour picture that only a browser can read is worth more than its opacity map.
      if (channels.length === 4 && isFirst(channels[0]) && shownAs(maps[0].bytes)) {
        if (!(await textures.pixels(maps[0].bytes))) {
          textures.note(`The opacity map of "${name}" was left out, as its colour picture cannot be converted.`);
          return whole();
        }
      }
      const planes: (Plane | undefined)[] = [];
      for (const wanted of channels) {
        const pixels = isMap(wanted) ? await textures.pixels(wanted.bytes, name) : undefined;
        planes.push(pixels && planeOf(pixels, wanted as MeshTexture));
      }
      const filled = planes.map(Boolean);
      return { texture: filled.includes(true) ? await textures.storePixels(interleaved(planes)) : null, filled };
    });
  }
}
