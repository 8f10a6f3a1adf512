/** UsdPreviewSurface, and the plain part of MaterialX's surfaces, as our materials. */
import type { Vec3 } from '../../../core/math/scalar.ts';
import type { MeshMaterial, MeshTexture } from '../kit/model.ts';
import type { StageContext } from './context.ts';
import { lineageOf, numbersOf, targetsOf, withAllBelow, type Prim } from './prim.ts';
import { idOfShader, inputNumbers, isPicture, primvarRead, sourceOf, textureOf } from './shading.ts';

export interface Look {
  material: MeshMaterial;
  /** The primvars that its textures' `uvSet` counts through. */
  uvNames: string[];
  /** The primvars that give its colour and its opacity. */
  colorName?: string;
  opacityName?: string;
}

type Slot = keyof NonNullable<MeshMaterial['maps']> | 'color';
type Factor = 'alphaCutoff' | 'ior' | 'clearcoat' | 'clearcoatRoughness' | 'transmission';

interface Surface {
  id: RegExp;
  /** The input's name, its value when nothing is said, and an input that it is multiplied by, with that one's value. */
  slots: Partial<Record<Slot, [name: string, usual: number, weight?: string, usualWeight?: number]>>;
  factors: Partial<Record<Factor, string>>;
  /** Inputs that show when they are set, and that we cannot draw. */
  lost: string[];
}

const SURFACES: Surface[] = [
  {
    id: /UsdPreviewSurface/,
    slots: {
      ...{ color: ['diffuseColor', 0.18], emissive: ['emissiveColor', 0], opacity: ['opacity', 1] },
      ...{
        roughness: ['roughness', 0.5],
        metalness: ['metallic', 0],
        normal: ['normal', 1],
        occlusion: ['occlusion', 1],
      },
    },
    factors: {
      alphaCutoff: 'opacityThreshold',
      ior: 'ior',
      clearcoat: 'clearcoat',
      clearcoatRoughness: 'clearcoatRoughness',
    },
    lost: ['displacement', 'useSpecularWorkflow'],
  },
  {
    id: /^ND_standard_surface/,
    slots: {
      ...{
        color: ['base_color', 0.8, 'base', 1],
        emissive: ['emission_color', 1, 'emission', 0],
        opacity: ['opacity', 1],
      },
      ...{ roughness: ['specular_roughness', 0.2], metalness: ['metalness', 0], normal: ['normal', 1] },
    },
    factors: {
      ior: 'specular_IOR',
      clearcoat: 'coat',
      clearcoatRoughness: 'coat_roughness',
      transmission: 'transmission',
    },
    lost: ['subsurface', 'sheen', 'thin_film_thickness', 'specular_anisotropy'],
  },
  {
    id: /^ND_open_pbr_surface/,
    slots: {
      ...{
        color: ['base_color', 0.8, 'base_weight', 1],
        opacity: ['geometry_opacity', 1],
        normal: ['geometry_normal', 1],
      },
      ...{ roughness: ['specular_roughness', 0.3], metalness: ['base_metalness', 0] },
    },
    factors: {
      ior: 'specular_ior',
      clearcoat: 'coat_weight',
      clearcoatRoughness: 'coat_roughness',
      transmission: 'transmission_weight',
    },
    lost: ['emission_luminance', 'subsurface_weight', 'fuzz_weight', 'thin_film_weight'],
  },
];
const BINDINGS = ['material:binding:preview', 'material:binding', 'material:binding:full'];
const CHANNELS = ['r', 'g', 'b', 'a'] as const;
const MOST_UV_SETS = 4;

/** The material of a prim or a subset. The nearest binding counts, unless one above is marked as stronger. */
export function boundMaterial(prim: Prim): Prim | undefined {
  const bindings = lineageOf(prim).flatMap((holder) => {
    const name = BINDINGS.find((binding) => holder.attributes.get(binding)?.targets?.length);
    return name ? { holder, name, strength: holder.attributes.get(name)?.metadata?.bindMaterialAs } : [];
  });
  const binding = bindings.findLast(({ strength }) => strength === 'strongerThanDescendants') ?? bindings.at(0);
  return binding && targetsOf(binding.holder, binding.name).at(0);
}

class LookReader {
  readonly look: Look;
  readonly #shader: Prim;
  readonly #context: StageContext;

  constructor(name: string, shader: Prim, { slots, factors, lost }: Surface, context: StageContext) {
    const material: MeshMaterial = { name, color: [1, 1, 1], maps: {} };
    this.look = { material, uvNames: [] };
    this.#shader = shader;
    this.#context = context;
    for (const [slot, [input, usual, weight, usualWeight = 1]] of Object.entries(slots)) {
      const [share = usualWeight] = weight ? inputNumbers(shader, weight) : [];
      const [red = usual, green = red, blue = red] = this.#slot(slot as Slot, input);
      if (slot === 'color' || slot === 'emissive')
        material[slot] = [red, green, blue].map((part) => part * share) as Vec3;
      else if (slot === 'opacity' || slot === 'roughness' || slot === 'metalness') material[slot] = red;
    }
    for (const [factor, input] of Object.entries(factors)) {
      material[factor as Factor] = inputNumbers(shader, input).at(0);
      if (sourceOf(shader, `inputs:${input}`).shader) context.note(`The map of a material's ${input} was left out.`);
    }
    for (const input of lost) {
      if (sourceOf(shader, `inputs:${input}`).shader ?? inputNumbers(shader, input).some(Boolean))
        context.note(`A material's ${input} was left out.`);
    }
    if ([...shader.attributes.values()].some(({ samples }) => (samples?.length ?? 0) > 1))
      context.note('Animated materials keep their first values.');
  }

  /** Takes an input's map, and gives its factor. */
  #slot(slot: Slot, input: string): number[] {
    const { look } = this;
    const { shader, output, value } = sourceOf(this.#shader, `inputs:${input}`);
    if (!shader) return numbersOf(value);
    const primvar = primvarRead(shader);
    if (primvar && (slot === 'color' || slot === 'opacity')) {
      look[`${slot}Name`] = primvar;
      return [1];
    }
    if (!isPicture(shader)) this.#context.note(`Shader nodes of the kind ${idOfShader(shader)} were left out.`);
    const found = isPicture(shader) ? textureOf(shader, this.#context) : undefined;
    const channel = CHANNELS.find((name) => name === output);
    const first = channel ? CHANNELS.indexOf(channel) : 0;
    const [scale, bias, fallback] = ['scale', 'bias', 'fallback'].map((name) =>
      inputNumbers(shader, name).slice(first, channel ? first + 1 : 3),
    );
    if (!found) return value === undefined ? fallback : numbersOf(value);
    if (!look.uvNames.includes(found.uvName) && look.uvNames.length < MOST_UV_SETS) look.uvNames.push(found.uvName);
    const texture: MeshTexture = { ...found.texture, uvSet: Math.max(0, look.uvNames.indexOf(found.uvName)), channel };
    if (slot === 'color') look.material.texture = texture;
    else look.material.maps = { ...look.material.maps, [slot]: texture };
    if (slot === 'normal') look.material.bumpScale = scale[0] > 0 && bias[0] < 0 ? scale[0] / 2 : undefined;
    else if (channel && bias[0] > 0 && scale[0] === -bias[0]) texture.inverted = true;
    else if (bias.some(Boolean)) this.#context.note("A texture's bias was left out.");
    return texture.inverted ? bias : scale.length > 0 ? scale : [1];
  }
}

/** Undefined, with a note, for a material that has no surface that we know. */
export function lookOf(material: Prim, context: StageContext): Look | undefined {
  const outputs = ['outputs:surface', 'outputs:mtlx:surface'].flatMap((name) => sourceOf(material, name).shader ?? []);
  for (const shader of outputs.length > 0 ? outputs : withAllBelow(material)) {
    const surface = SURFACES.find(({ id }) => id.test(idOfShader(shader)));
    if (surface) return new LookReader(material.name, shader, surface, context).look;
  }
  context.note("Materials other than UsdPreviewSurface and MaterialX's standard and OpenPBR surfaces were left out.");
  return undefined;
}
