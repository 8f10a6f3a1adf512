/** Follows the connections of a material's network, as far as a picture or a primvar. */
import { RADIANS } from '../../../core/math/scalar.ts';
import type { MeshTexture, Wrap } from '../kit/model.ts';
import type { StageContext } from './context.ts';
import { numbersOf, stillValue, targetsOf, type Attribute, type Prim, type Value } from './prim.ts';

const MOST_LINKS = 32;
const WRAPS: Record<string, Wrap | undefined> = { clamp: 'clamp', black: 'clamp', constant: 'clamp', mirror: 'mirror' };

/** Where an input leads: to a shader's output, or to a value. */
export interface Source {
  shader?: Prim;
  output?: string;
  value?: Value;
  layer?: Attribute['layer'];
}

export const idOfShader = (shader: Prim | undefined): string => String((shader && stillValue(shader, 'info:id')) ?? '');

export function sourceOf(prim: Prim, name: string, links = 0): Source {
  const attribute = prim.attributes.get(name);
  const own = { value: stillValue(prim, name), layer: attribute?.layer };
  const [target] = targetsOf(prim, name);
  const port = attribute?.targets?.at(0)?.split('.').at(1);
  if (!target || !port || links > MOST_LINKS) return own;
  if (target.type !== 'Shader' || !port.startsWith('outputs:')) {
    const further = sourceOf(target, port, links + 1);
    return further.value === undefined ? { ...further, ...own } : further;
  }
  if (/^ND_(normalmap|convert)/.test(idOfShader(target))) return sourceOf(target, 'inputs:in', links + 1);
  if (idOfShader(target).startsWith('ND_constant')) return sourceOf(target, 'inputs:value', links + 1);
  return { ...own, shader: target, output: port.slice('outputs:'.length) };
}

export const inputNumbers = (shader: Prim, name: string): number[] =>
  numbersOf(sourceOf(shader, `inputs:${name}`).value);

function inputText(shader: Prim, ...names: string[]): string {
  const value = names.map((name) => sourceOf(shader, `inputs:${name}`).value).find(Boolean) ?? '';
  return String((value as { asset?: string }).asset ?? value);
}

/** The primvar that a shader reads, if that is what it does. */
export function primvarRead(shader: Prim | undefined): string | undefined {
  const reads = shader && /UsdPrimvarReader|^ND_geompropvalue/.test(idOfShader(shader));
  return reads ? inputText(shader, 'varname', 'geomprop') : undefined;
}

export const isPicture = (shader: Prim): boolean =>
  /UsdUVTexture|^ND_(tiled|gltf_(color)?)?image/.test(idOfShader(shader));

/** USD scales, turns and moves UVs that start at the bottom left. */
function placementOf(
  [x = 0, y = 0]: number[],
  [width = 1, height = 1]: number[],
  degrees = 0,
): MeshTexture['transform'] {
  const rotation = degrees * RADIANS;
  const offset: [number, number] = [x - Math.sin(rotation) * height, 1 - Math.cos(rotation) * height - y];
  return { offset, scale: [width, height], rotation };
}

/** `uvName` is empty for the mesh's usual set. Undefined, with a note, where there is no picture. */
export function textureOf(
  shader: Prim,
  { find, note }: StageContext,
): { texture: MeshTexture; uvName: string } | undefined {
  const asset = inputText(shader, 'file');
  const picture = asset ? find(asset.replace('<UDIM>', '1001'), sourceOf(shader, 'inputs:file').layer) : undefined;
  if (!picture) return void note(asset ? `The picture ${asset} was not found.` : 'A texture names no picture.');
  if (asset.includes('<UDIM>')) note('Of UDIM pictures, only the first tile was taken.');
  const wrap = (...names: string[]): Wrap => WRAPS[inputText(shader, ...names)] ?? 'repeat';
  const texture: MeshTexture = {
    bytes: picture.bytes,
    wrap: [wrap('wrapS', 'uaddressmode'), wrap('wrapT', 'vaddressmode')],
  };
  let reader = sourceOf(shader, 'inputs:st').shader ?? sourceOf(shader, 'inputs:texcoord').shader;
  if (reader && idOfShader(reader).includes('UsdTransform2d')) {
    const [move, size, [turn]] = ['translation', 'scale', 'rotation'].map((name) => inputNumbers(reader as Prim, name));
    texture.transform = placementOf(move, size, turn);
    reader = sourceOf(reader, 'inputs:in').shader;
  } else if (idOfShader(shader).startsWith('ND_tiledimage')) {
    texture.transform = placementOf(
      inputNumbers(shader, 'uvoffset').map((part) => -part),
      inputNumbers(shader, 'uvtiling'),
    );
  }
  const uvName = primvarRead(reader);
  if (reader && uvName === undefined && !idOfShader(reader).startsWith('ND_texcoord'))
    note(`Shader nodes of the kind ${idOfShader(reader)} were left out.`);
  return { texture, uvName: uvName ?? '' };
}
