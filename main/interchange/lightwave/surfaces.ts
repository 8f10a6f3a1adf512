/** The SURF chunk of each version of the object format. */
import { RADIANS, type Vec3 } from '../../../core/math/scalar.ts';
import type { Wrap } from '../kit/model.ts';
import { linearColor } from '../kit/surface.ts';
import { damaged, type Chunk } from './iff.ts';
import { MAX_DEPTH } from './lines.ts';

/** Diffuse, luminosity, specularity, glossiness, reflection, transparency, refractive index and bump. */
const VALUES = ['DIFF', 'LUMI', 'SPEC', 'GLOS', 'REFL', 'TRAN', 'RIND', 'BUMP'] as const;
const PICTURE_CHANNELS = ['COLR', 'LUMI', 'SPEC', 'GLOS', 'REFL', 'TRAN', 'BUMP'] as const;

type Value = (typeof VALUES)[number] | 'roughness' | 'metalness';
export type PictureChannel = (typeof PICTURE_CHANNELS)[number];

export interface SurfacePicture {
  clip: number;
  uvMap: string;
  wrap: [Wrap, Wrap];
  negative: boolean;
}

export interface Surface {
  name: string;
  /** Linear. */
  color: Vec3;
  /** The colour of its luminosity, if that is not its own. */
  glow?: Vec3;
  /** 1 is 100%. */
  values: Partial<Record<Value, number>>;
  doubleSided: boolean;
  /** Faces that meet at less than this many radians are shaded as one. */
  smoothing: number;
  /** UV-mapped. */
  pictures: Map<PictureChannel, SurfacePicture>;
}

type Note = (text: string) => void;

const TEXTURE_NOTE = 'A texture that is not a UV-mapped picture was left out.';
const OLD_FLAGS = { luminous: 1, smooth: 4, doubleSided: 256 };
const OLD_PERCENTAGES: Value[] = ['DIFF', 'LUMI', 'SPEC', 'REFL', 'TRAN'];
const UV_PROJECTION = 5;
/** The first is Reset, which shows the surface beyond the picture's edge. */
const WRAPS: Wrap[] = ['clamp', 'repeat', 'mirror', 'clamp'];
const LEFT_OUT = new Map([
  ['TRNL', 'translucency'],
  ['GVAL', 'glow'],
]);
const NODE_FORMS = new Set(['NODS', 'NNDS', 'NTAG', 'NDTA', 'ATTR', 'SATR', 'META', 'ADAT']);
const NODE_VALUES = new Map<string | undefined, Value>([
  ['Roughness', 'roughness'],
  ['Metallic', 'metalness'],
  ['Transparency', 'TRAN'],
  ['Refraction Index', 'RIND'],
  ['Luminous', 'LUMI'],
  ['Luminosity', 'LUMI'],
  ['Specular', 'SPEC'],
  ['Glossiness', 'GLOS'],
  ['Reflection', 'REFL'],
]);

export function plainSurface(name: string): Surface {
  return { name, color: [0.58, 0.58, 0.58], values: {}, doubleSided: false, smoothing: 0, pictures: new Map() };
}

export function readOldSurface(chunk: Chunk, note: Note): Surface {
  const surface = plainSurface(chunk.text());
  const { values } = surface;
  let [flags, angle] = [0, 89.5 * RADIANS];
  for (const field of chunk.chunks(2)) {
    const byte = (): number => field.integer(1) / 255;
    const percentage = OLD_PERCENTAGES.find((id) => id === field.id);
    if (percentage) values[percentage] = field.integer(2) / 256;
    else if (field.id === 'COLR') surface.color = linearColor([byte(), byte(), byte()]);
    else if (field.id === 'FLAG') flags = field.integer(2);
    // Here it is the highlight's exponent.
    else if (field.id === 'GLOS') values.GLOS = (Math.log2(Math.max(4, field.integer(2))) - 2) / 10;
    else if (field.id === 'RIND') values.RIND = field.float();
    else if (field.id === 'SMAN') angle = field.float();
    else if (field.id.endsWith('TEX')) note(TEXTURE_NOTE);
  }
  if (flags & OLD_FLAGS.luminous) values.LUMI ??= 1;
  surface.doubleSided = (flags & OLD_FLAGS.doubleSided) !== 0;
  // Writers disagree on the unit of this angle.
  if (flags & OLD_FLAGS.smooth) surface.smoothing = angle > Math.PI ? angle * RADIANS : angle;
  return surface;
}

/** One layer of a texture. */
function readBlock(block: Chunk, { pictures }: Surface, note: Note): void {
  const fields = new Map([...block.chunks(2)].map((field) => [field.id, field]));
  const [header, clip, uvMap, wraps] = ['IMAP', 'IMAG', 'VMAP', 'WRAP'].map((id) => fields.get(id));
  if (!header || !clip || !uvMap || fields.get('PROJ')?.integer(2) !== UV_PROJECTION) return note(TEXTURE_NOTE);
  // Its place among the layers is a string of bytes, and no text.
  header.bytes();
  const settings = new Map([...header.chunks(2)].map((field) => [field.id, field]));
  if (settings.get('ENAB')?.integer(2) === 0) return;
  const tag = settings.get('CHAN')?.tag();
  const channel = PICTURE_CHANNELS.find((id) => id === tag);
  if (!channel) return note('A picture for diffuse, translucency or refraction was left out.');
  const blend = settings.get('OPAC');
  if (pictures.has(channel)) note("Of a channel's layers of pictures, only the last is shown.");
  else if (blend && (blend.integer(2) > 0 || blend.float() < 1))
    note("A picture's blending with its surface was left out.");
  const wrap = (): Wrap => WRAPS.at(wraps?.integer(2) ?? 1) ?? 'repeat';
  const negative = Boolean(settings.get('NEGA')?.integer(2));
  pictures.set(channel, { clip: clip.index(), uvMap: uvMap.text(), wrap: [wrap(), wrap()], negative });
}

/** LWO3 keeps a material's values as named entries of its nodes. */
function readNodes(form: Chunk, surface: Surface, depth: number): void {
  if (depth > MAX_DEPTH) throw damaged(`its nodes are nested more than ${MAX_DEPTH} deep`);
  for (const child of form.chunks(4)) {
    if (NODE_FORMS.has(child.id)) readNodes(child, surface, depth + 1);
    if (child.id !== 'ENTR') continue;
    const fields = [...child.chunks(4)];
    const name = fields.find(({ id }) => id === 'NAME')?.text();
    const value = fields.find(({ id }) => id === 'VALU');
    if (!value || value.left < 40) continue;
    value.skip(8);
    const type = value.bytes().toString('latin1');
    if (type !== 'vparam' && type !== 'vparam3') continue;
    value.skip(24);
    const known = NODE_VALUES.get(name);
    if (type === 'vparam' && known) surface.values[known] = value.float(8);
    else if (type === 'vparam3' && name === 'Color') surface.color = value.vector(8);
    else if (type === 'vparam3' && name === 'Luminous Color') surface.glow = value.vector(8);
  }
}

export function readSurface(chunk: Chunk, isLwo3: boolean, note: Note): Surface {
  if (isLwo3) chunk.skip(8);
  const surface = plainSurface(chunk.text());
  chunk.text();
  for (const field of chunk.chunks(isLwo3 ? 4 : 2)) {
    const value = VALUES.find((id) => id === field.id);
    if (value) surface.values[value] = field.float();
    else if (field.id === 'COLR') surface.color = isLwo3 ? field.vector() : linearColor(field.vector());
    else if (field.id === 'SIDE') surface.doubleSided = field.integer(2) === 3;
    else if (field.id === 'SMAN') surface.smoothing = field.float();
    else if (LEFT_OUT.has(field.id) && field.float() > 0) note(`A surface's ${LEFT_OUT.get(field.id)} was left out.`);
    else if (isLwo3 && field.id === 'NODS') {
      readNodes(field, surface, 1);
      note("Only the plain values of a surface's nodes are used.");
    } else if (field.id === 'BLOK') {
      if (isLwo3) note("The textures of an LWO3 object's surfaces were left out.");
      else readBlock(field, surface, note);
    }
  }
  return surface;
}
