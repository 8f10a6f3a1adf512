/** The SURF chunk of each version of the object format. */
import { Color } from 'three';
import { clamp, RADIANS, type Vec3 } from '../../../core/math/scalar.ts';
import type { MeshMaterial } from '../kit/model.ts';
import { damaged, type Chunk } from './iff.ts';
import { MAX_DEPTH } from './lines.ts';

export interface Surface {
  material: MeshMaterial;
  /** Faces that meet at less than this many radians are shaded as one. */
  smoothing: number;
  /** A UV-mapped colour picture. */
  picture?: { clip: number; uvMap: string };
}

type Note = (text: string) => void;

const TEXTURE_NOTE = 'A texture that is not a UV-mapped colour picture was left out.';
const OLD_FLAGS = { smooth: 4, doubleSided: 256 };
const UV_PROJECTION = 5;
const NODE_FORMS = new Set(['NODS', 'NNDS', 'NTAG', 'NDTA', 'ATTR', 'SATR', 'META', 'ADAT']);

export function plainSurface(name: string): Surface {
  return { material: { name, color: [0.58, 0.58, 0.58] }, smoothing: 0 };
}

function linear(display: Vec3): Vec3 {
  const { r, g, b } = new Color(...display).convertSRGBToLinear();
  return [r, g, b];
}

function dim({ material }: Surface, diffuse: number): void {
  material.color = material.color.map((part) => clamp(part * diffuse, 0, 1)) as Vec3;
}

export function readOldSurface(chunk: Chunk, note: Note): Surface {
  const surface = plainSurface(chunk.text());
  const { material } = surface;
  let [flags, diffuse, angle] = [0, 1, 89.5 * RADIANS];
  for (const field of chunk.chunks(2)) {
    const byte = (): number => field.integer(1) / 255;
    if (field.id === 'COLR') material.color = linear([byte(), byte(), byte()]);
    else if (field.id === 'FLAG') flags = field.integer(2);
    else if (field.id === 'DIFF') diffuse = field.integer(2) / 256;
    else if (field.id === 'TRAN') material.opacity = clamp(1 - field.integer(2) / 256, 0, 1);
    else if (field.id === 'SMAN') angle = field.float();
    else if (field.id.endsWith('TEX')) note(TEXTURE_NOTE);
  }
  material.doubleSided = (flags & OLD_FLAGS.doubleSided) !== 0;
  // Writers disagree on the unit of this angle.
  if (flags & OLD_FLAGS.smooth) surface.smoothing = angle > Math.PI ? angle * RADIANS : angle;
  dim(surface, diffuse);
  return surface;
}

function uvPicture(block: Chunk): Surface['picture'] {
  const fields = new Map([...block.chunks(2)].map((field) => [field.id, field]));
  const [header, clip, uvMap] = ['IMAP', 'IMAG', 'VMAP'].map((id) => fields.get(id));
  if (!header || !clip || !uvMap || fields.get('PROJ')?.integer(2) !== UV_PROJECTION) return undefined;
  header.text();
  const settings = new Map([...header.chunks(2)].map((field) => [field.id, field]));
  if (settings.get('CHAN')?.tag() !== 'COLR' || settings.get('ENAB')?.integer(2) === 0) return undefined;
  return { clip: clip.index(), uvMap: uvMap.text() };
}

/** LWO3 keeps a material's values as named entries of its nodes. */
function readNodes(form: Chunk, material: MeshMaterial, depth: number): void {
  if (depth > MAX_DEPTH) throw damaged(`its nodes are nested more than ${MAX_DEPTH} deep`);
  for (const child of form.chunks(4)) {
    if (NODE_FORMS.has(child.id)) readNodes(child, material, depth + 1);
    if (child.id !== 'ENTR') continue;
    const fields = [...child.chunks(4)];
    const name = fields.find(({ id }) => id === 'NAME')?.text();
    const value = fields.find(({ id }) => id === 'VALU');
    if (!value || value.left < 40) continue;
    value.skip(8);
    const type = value.text();
    if (type !== 'vparam' && type !== 'vparam3') continue;
    value.skip(24);
    if (type === 'vparam3') {
      if (name === 'Color') material.color = value.vector(8);
    } else if (name === 'Roughness') material.roughness = clamp(value.float(8), 0, 1);
    else if (name === 'Metallic') material.metalness = clamp(value.float(8), 0, 1);
    else if (name === 'Transparency') material.opacity = clamp(1 - value.float(8), 0, 1);
  }
}

export function readSurface(chunk: Chunk, isLwo3: boolean, note: Note): Surface {
  if (isLwo3) chunk.skip(8);
  const surface = plainSurface(chunk.text());
  const { material } = surface;
  chunk.text();
  let diffuse = 1;
  for (const field of chunk.chunks(isLwo3 ? 4 : 2)) {
    if (field.id === 'COLR') material.color = isLwo3 ? field.vector() : linear(field.vector());
    else if (field.id === 'DIFF') diffuse = field.float();
    else if (field.id === 'TRAN') material.opacity = clamp(1 - field.float(), 0, 1);
    else if (field.id === 'SIDE') material.doubleSided = field.integer(2) === 3;
    else if (field.id === 'SMAN') surface.smoothing = field.float();
    else if (isLwo3 && field.id === 'NODS') {
      readNodes(field, material, 1);
      note("Only the plain values of a surface's nodes are used.");
    } else if (field.id === 'BLOK') {
      const picture = isLwo3 ? undefined : uvPicture(field);
      if (picture) surface.picture = picture;
      else note(TEXTURE_NOTE);
    }
  }
  dim(surface, diffuse);
  return surface;
}
