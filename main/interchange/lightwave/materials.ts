/** Maps a LightWave surface onto a material. */
import { clamp, type Vec3 } from '../../../core/math/scalar.ts';
import type { MeshMaterial, MeshTexture } from '../kit/model.ts';
import { roughnessOfExponent } from '../kit/surface.ts';
import type { PictureChannel, Surface, SurfacePicture } from './surfaces.ts';

const WHITE: Vec3 = [1, 1, 1];

/** The names of the UV maps that a surface's pictures use, in the order of its parts' sets. */
export function uvMapsOf({ pictures }: Surface): string[] {
  return [...new Set([...pictures.values()].map(({ uvMap }) => uvMap))].slice(0, 4);
}

/** A weak highlight is shown as a wide one, since every glTF surface has one. A mirror is smooth. */
function roughnessOf({ SPEC = 0, GLOS = 0.4, REFL = 0 }: Surface['values']): number {
  const highlight = roughnessOfExponent(2 ** (10 * GLOS + 2));
  return Math.min(1 - (1 - highlight) * clamp(2 * SPEC, 0, 1), 1 - clamp(REFL, 0, 1));
}

/** `load` gives a picture's file, if it is found. */
export function materialOf(
  surface: Surface,
  load: (picture: SurfacePicture) => Uint8Array | undefined,
  note: (text: string) => void,
): MeshMaterial {
  const { name, doubleSided, values, pictures } = surface;
  const { DIFF = 1, LUMI = 0, REFL = 0, TRAN = 0, RIND = 1, BUMP } = values;
  const map = (channel: PictureChannel, opposite = false): MeshTexture | undefined => {
    const picture = pictures.get(channel);
    const bytes = picture && load(picture);
    if (!bytes) return undefined;
    const uvSet = uvMapsOf(surface).indexOf(picture.uvMap);
    if (uvSet < 0) return void note('A picture on a fifth UV map of one surface was left out.');
    return { bytes, uvSet, wrap: picture.wrap, inverted: picture.negative !== opposite };
  };
  if (pictures.has('GLOS') && pictures.has('SPEC')) note('A specularity picture beside a glossiness one was left out.');
  const [texture, glow, opacity, metalness] = [map('COLR'), map('LUMI'), map('TRAN', true), map('REFL')];
  const roughness = map(pictures.has('GLOS') ? 'GLOS' : 'SPEC', true);
  if (texture?.inverted || glow?.inverted)
    note('An inverted colour or luminosity picture is shown as its file has it.');
  const clear = opacity ? 0 : clamp(TRAN, 0, 1);
  const isGlass = clear > 0 && RIND > 1.001;
  const mirror = isGlass ? 0 : clamp(REFL, 0, 1);
  // In LightWave a picture replaces a value, where ours is multiplied by it.
  const color = texture ? WHITE : surface.color;
  const scaled = (factor: number): Vec3 => color.map((part) => Math.max(0, part * factor)) as Vec3;
  return {
    ...{ name, doubleSided, texture },
    // What is reflected or let through takes the colour too, and users lower the diffuse share to make room for it.
    color: scaled(Math.max(DIFF, Math.min(1, DIFF + mirror + (isGlass ? clear : 0)))),
    opacity: isGlass ? 1 : 1 - clear,
    transmission: isGlass ? clear : undefined,
    ior: RIND,
    roughness: roughness ? 1 : (values.roughness ?? (isGlass && !values.SPEC ? 0 : roughnessOf(values))),
    metalness: metalness ? 1 : (values.metalness ?? mirror),
    emissive: glow || !surface.glow ? scaled(glow ? 1 : LUMI) : (surface.glow.map((part) => part * LUMI) as Vec3),
    bumpScale: BUMP,
    maps: { opacity, roughness, metalness, bump: map('BUMP'), emissive: glow ?? (LUMI > 0 ? texture : undefined) },
  };
}
