/** Each application's way of describing a surface, as metal and roughness. */
import type { MeshMaterial, MeshTexture } from '../kit/model.ts';
import type { Surface } from './surface.ts';
import { uvTransform } from './textures.ts';

type Shading = Omit<MeshMaterial, 'name'>;

export interface ShadingModel {
  prefix: string;
  read(surface: Surface): Shading;
  /** What the stage has nothing for, by the property that switches it on. */
  lacking?: Record<string, string>;
}

const inverse = (map: MeshTexture | undefined, inverted = true): MeshTexture | undefined => map && { ...map, inverted };

/** Lambert and Phong, which every FBX material falls back on. */
function classic(surface: Surface): Shading {
  const [texture, glow] = [surface.map('DiffuseColor'), surface.map('EmissiveColor')];
  const opacity = surface.map('TransparentColor') ?? surface.map('TransparencyFactor');
  const gloss = surface.map('ShininessExponent') ?? surface.map('Shininess');
  const clear = surface.number('TransparencyFactor', 0) * surface.grey('TransparentColor', 0);
  const exponent = surface.number(surface.sets('Shininess') ? 'Shininess' : 'ShininessExponent', 20);
  const shines = surface.grey('SpecularColor', 0.2) * surface.number('SpecularFactor', 1) > 0;
  const [normal, bump] = [surface.map('NormalMap'), surface.map('Bump')];
  return {
    color: surface.color('DiffuseColor', 0.8, surface.number('DiffuseFactor', 1), texture),
    opacity: opacity ? 1 : surface.sets('Opacity') ? surface.number('Opacity', 1) : 1 - clear,
    // The microfacet lobe that is as wide as a Blinn-Phong highlight.
    roughness: gloss || !shines ? 1 : (2 / (Math.max(0, exponent) + 2)) ** 0.25,
    emissive: surface.color('EmissiveColor', 0, surface.number('EmissiveFactor', 1), glow),
    bumpScale: surface.number('BumpFactor', 1),
    texture,
    maps: { opacity, roughness: inverse(gloss), normal, bump, emissive: glow ?? surface.map('EmissiveFactor') },
  };
}

export const PHONG: ShadingModel = { prefix: '', read: classic };
export const LAMBERT: ShadingModel = { prefix: '', read: (surface) => ({ ...classic(surface), roughness: 1 }) };

/** Blender from 2.8 on packs its Principled shader into Phong's properties. */
export const PRINCIPLED: ShadingModel = {
  prefix: '',
  read(surface) {
    const phong = classic(surface);
    const [roughness, metalness] = [inverse(phong.maps?.roughness, false), surface.map('ReflectionFactor')];
    const masked = phong.maps?.emissive && !surface.source('EmissiveColor');
    return {
      ...phong,
      roughness: roughness ? 1 : 1 - Math.sqrt(Math.max(0, surface.number('Shininess', 20))) / 10,
      metalness: metalness ? 1 : surface.number('ReflectionFactor', 0),
      emissive: masked ? surface.color('EmissiveColor', 0) : phong.emissive,
      maps: { ...phong.maps, roughness, metalness },
    };
  },
};

/** Maya's own and Arnold's. */
const STANDARD_SURFACE: ShadingModel = {
  prefix: 'Maya|',
  lacking: {
    subsurface: 'subsurface scattering',
    sheen: 'sheen',
    specularAnisotropy: 'anisotropy',
    thinFilmThickness: 'thin film',
  },
  read(surface) {
    const names = ['baseColor', 'opacity', 'specularRoughness', 'metalness', 'emissionColor', 'normalCamera'];
    const [texture, opacity, roughness, metalness, emissive, relief] = names.map((name) => surface.map(name));
    const isBump = surface.number('normalCameraUsedAs', 1) === 0;
    return {
      color: surface.color('baseColor', 0.8, surface.number('base', 1), texture),
      opacity: opacity ? 1 : surface.grey('opacity', 1),
      roughness: roughness ? 1 : surface.number('specularRoughness', 0.4),
      metalness: metalness ? 1 : surface.number('metalness', 0),
      emissive: surface.color('emissionColor', 1, surface.number('emission', 0), emissive),
      transmission: surface.number('transmission', 0),
      ior: surface.number('specularIOR', 1.5),
      clearcoat: surface.number('coat', 0),
      clearcoatRoughness: surface.number('coatRoughness', 0.1),
      bumpScale: surface.number('normalCameraFactor', 1) || 1,
      texture,
      maps: { opacity, roughness, metalness, emissive, [isBump ? 'bump' : 'normal']: relief },
    };
  },
};

const STINGRAY: ShadingModel = {
  prefix: 'Maya|',
  read(surface) {
    const pair = (name: string, usual: number): number[] => [0, 1].map((part) => surface.number(name, usual, part));
    const transform = uvTransform(pair('uv_scale', 1), 0, pair('uv_offset', 0));
    const names = ['color', 'normal', 'metallic', 'roughness', 'emissive', 'ao'];
    const [texture, normal, metalness, roughness, emissive, occlusion] = names.map((name) => {
      const map = surface.map(`TEX_${name}_map`, surface.number(`use_${name}_map`, 0) !== 0);
      return map && { ...map, transform: transform ?? map.transform };
    });
    // These light Maya's viewport, and are no part of the surface.
    for (const name of ['global_diffuse_cube', 'global_specular_cube', 'brdf_lut']) surface.map(`TEX_${name}`, false);
    const opacity = texture && surface.number('use_opacity_map', 0) ? { ...texture, channel: 'a' as const } : undefined;
    return {
      color: surface.color('base_color', 0.5, 1, texture),
      opacity: opacity ? 1 : surface.number('opacity', 1),
      alphaCutoff: surface.number('mask_threshold', 0),
      roughness: roughness ? 1 : surface.number('roughness', 0.33),
      metalness: metalness ? 1 : surface.number('metallic', 0),
      emissive: surface.color('emissive', 0, surface.number('emissive_intensity', 1), emissive),
      texture,
      maps: { opacity, normal, metalness, roughness, emissive, occlusion },
    };
  },
};

const MAX_PHYSICAL: ShadingModel = {
  prefix: '3dsMax|Parameters|',
  lacking: { scattering: 'subsurface scattering', sheen: 'sheen', thin_film: 'thin film' },
  read(surface) {
    const names = ['base_color', 'cutout', 'roughness', 'metalness', 'emit_color', 'bump'];
    const [texture, opacity, rough, metalness, emissive, relief] = names.map((name) =>
      surface.map(`${name}_map`, surface.number(`${name}_map_on`, 1) !== 0),
    );
    const isGloss = (name: string): boolean => surface.number(`${name}_inv`, 0) !== 0;
    const roughnessOf = (name: string): number => Math.abs(Number(isGloss(name)) - surface.number(name, 0));
    // A normal map is connected through a Normal Bump node.
    const isNormal = surface.source('bump_map')?.links.some(({ property = '' }) => /\|normal(_map)?$/i.test(property));
    const roughness = inverse(rough, isGloss('roughness'));
    return {
      color: surface.color('base_color', 0.5, surface.number('base_weight', 1), texture),
      roughness: roughness ? 1 : roughnessOf('roughness'),
      metalness: metalness ? 1 : surface.number('metalness', 0),
      emissive: surface.color('emit_color', 1, surface.number('emission', 0), emissive),
      transmission: surface.number('transparency', 0),
      ior: surface.number('trans_ior', 1.5),
      clearcoat: surface.number('coating', 0),
      clearcoatRoughness: roughnessOf('coat_roughness'),
      bumpScale: surface.number('bump_map_amt', 1),
      texture,
      maps: { opacity, roughness, metalness, emissive, [isNormal ? 'normal' : 'bump']: relief },
    };
  },
};

const [OPAQUE, MASKED] = [1, 2];

const MAX_GLTF: ShadingModel = {
  prefix: '3dsMax|',
  lacking: {
    'extension|enableSheen': 'sheen',
    'extension|enableVolume': 'volume',
    'extension|enableSpecular': 'specular tint',
  },
  read(surface) {
    const mode = surface.number('main|alphaMode', OPAQUE);
    const names = ['baseColor', 'roughness', 'metalness', 'normal', 'ambientOcclusion', 'emission'];
    const [texture, roughness, metalness, normal, occlusion, emissive] = names.map((name) =>
      surface.map(`main|${name}Map`),
    );
    const opacity = surface.map('main|AlphaMap', mode !== OPAQUE);
    const extension = (flag: string, name: string): number | undefined =>
      surface.number(`extension|enable${flag}`, 0) ? surface.number(`extension|${name}`, 0) : undefined;
    return {
      color: surface.color('main|baseColor', 1, 1, texture),
      opacity: opacity || mode === OPAQUE ? 1 : surface.number('main|baseColor', 1, 3),
      alphaCutoff: mode === MASKED ? surface.number('main|alphaCutoff', 0.5) : undefined,
      roughness: roughness ? 1 : surface.number('main|roughness', 0.5),
      metalness: metalness ? 1 : surface.number('main|metalness', 0),
      emissive: surface.color('main|emissionColor', 0, 1, emissive),
      transmission: extension('Transmission', 'transmission'),
      ior: extension('IndexOfRefraction', 'indexOfRefraction'),
      clearcoat: extension('ClearCoat', 'clearcoat'),
      clearcoatRoughness: extension('ClearCoat', 'clearcoatRoughness'),
      bumpScale: surface.number('main|normal', 1),
      unlit: surface.number('extension|unlit', 0) !== 0,
      doubleSided: surface.number('main|DoubleSided', 0) !== 0,
      texture,
      maps: { opacity, roughness, metalness, normal, occlusion, emissive },
    };
  },
};

/** By a property that only that one has. */
export const APPLICATIONS_MODELS: ReadonlyMap<string, ShadingModel> = new Map([
  ['Maya|specularRoughness', STANDARD_SURFACE],
  ['Maya|use_color_map', STINGRAY],
  ['3dsMax|Parameters|base_color', MAX_PHYSICAL],
  ['3dsMax|main|alphaMode', MAX_GLTF],
]);
