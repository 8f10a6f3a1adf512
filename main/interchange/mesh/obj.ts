import { Color, Mesh, SRGBColorSpace, type BufferGeometry, type Material } from 'three';
import { MTLLoader, type MaterialInfo } from 'three/addons/loaders/MTLLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext, ImportedItem, ImportedScene, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { pictureOf } from '../kit/pictures.ts';

const READ = new Set(['v', 'vn', 'vt', 'f', 'o', 'g', 's', 'usemtl']);
const NUMBERS: Record<string, number | undefined> = { v: 3, vn: 3, vt: 1 };
const PLAIN: MeshMaterial = { name: 'Default', color: [0.6, 0.6, 0.6] };

/** Checks each line, which three's loader does not, and gives it only those that it reads. */
function checkedLines(file: SourceFile, context: ImportContext): { text: string; libraries: string[] } {
  const libraries: string[] = [];
  const kept: string[] = [];
  let vertices = 0;
  let continued = '';
  for (const [index, part] of file.text().split('\n').entries()) {
    const line = (continued + part).replace(/(^|\s)#.*/, '').trim();
    continued = line.endsWith('\\') ? `${line.slice(0, -1)} ` : '';
    if (continued || line === '') continue;
    const [typed, ...words] = line.split(/\s+/);
    const keyword = typed.toLowerCase();
    const rest = line.slice(typed.length).trim();
    const refuse = (cause: string): never => {
      throw new UserError(`line ${index + 1} ${cause}: ${line.slice(0, 60)}`);
    };
    const least = Object.hasOwn(NUMBERS, keyword) ? NUMBERS[keyword] : undefined;
    if (least && (words.length < least || !words.every((word) => Number.isFinite(Number(word)))))
      refuse('has a bad number');
    if (keyword === 'v') vertices++;
    const known = (word: string): boolean => parseInt(word) !== 0 && Math.abs(parseInt(word)) <= vertices;
    if (keyword === 'f' && (words.length < 3 || !words.every(known)))
      refuse('has a face with a vertex that is not there');
    if (keyword === 'mtllib') libraries.push(rest);
    else if (READ.has(keyword)) kept.push(`${keyword} ${rest}`);
    else
      context.note(
        /^[a-z_]{1,12}$/.test(keyword)
          ? `Lines that start with "${keyword}" were left out.`
          : 'Lines that are not OBJ were left out.',
      );
  }
  return { text: kept.join('\n'), libraries };
}

function materialOf(name: string, info: MaterialInfo, library: SourceFile, context: ImportContext): MeshMaterial {
  const { kd = [0.8, 0.8, 0.8], map_kd: map } = info;
  const { r, g, b } = new Color().setRGB(kd[0], kd[1], kd[2], SRGBColorSpace);
  const number = (value: unknown, usual: number): number =>
    Number.isFinite(parseFloat(String(value))) ? parseFloat(String(value)) : usual;
  // Options such as "-s 1 1 1" stand before the picture's name.
  const reference = map?.replace(/^(-[a-z]+(\s+(-?[\d.]+|on|off)(?=\s))*\s+)+/i, '');
  const picture = reference ? context.find(reference, library) : undefined;
  if (reference && !picture) context.note(`The picture ${reference} was not found.`);
  return {
    name,
    color: [r, g, b].every(Number.isFinite) ? [r, g, b] : PLAIN.color,
    opacity: Math.max(0.05, Math.min(1, number(info.d, 1 - number(info.tr, 0)))),
    roughness: Math.min(1, (2 / (Math.max(0, number(info.ns, 10)) + 2)) ** 0.25),
    texture: picture && pictureOf(picture.bytes, context),
  };
}

function readMaterials(libraries: string[], file: SourceFile, context: ImportContext): Map<string, MeshMaterial> {
  const materials = new Map<string, MeshMaterial>();
  for (const reference of new Set(libraries)) {
    const whole = context.find(reference, file);
    const found = whole ? [whole] : reference.split(/\s+/).flatMap((name) => context.find(name, file) ?? []);
    if (found.length === 0) context.note(`The material library ${reference} was not found.`);
    for (const library of found) {
      const { materialsInfo } = new MTLLoader().parse(library.text().replaceAll('\t', ' '), '');
      for (const [name, info] of Object.entries(materialsInfo))
        materials.set(name, materialOf(name, info, library, context));
    }
  }
  return materials;
}

function partOf(geometry: BufferGeometry, start: number, count: number, material: MeshMaterial): MeshPart {
  const attribute = (name: string, width: number): Float32Array | undefined => {
    const values = (geometry.attributes[name]?.array as Float32Array | undefined)?.slice(
      start * width,
      (start + count) * width,
    );
    return values?.length === count * width && values.every(Number.isFinite) ? values : undefined;
  };
  const uvs = attribute('uv', 2)?.map((value, index) => (index % 2 ? 1 - value : value));
  return {
    positions: attribute('position', 3) as Float32Array,
    normals: attribute('normal', 3),
    colors: attribute('color', 3),
    uvs,
    material,
  };
}

export function readObj(file: SourceFile, context: ImportContext): ImportedScene {
  const { text, libraries } = checkedLines(file, context);
  const materials = readMaterials(libraries, file, context);
  const meshes = new OBJLoader().parse(text).children.filter((child) => child instanceof Mesh) as Mesh<
    BufferGeometry,
    Material | Material[]
  >[];
  if (meshes.length === 0) throw new UserError('it holds no faces');
  const models = meshes.map(({ name, geometry, material }): ImportedItem => {
    const groups =
      geometry.groups.length > 0
        ? geometry.groups
        : [{ start: 0, count: geometry.attributes.position.count, materialIndex: 0 }];
    const parts = groups.map(({ start, count, materialIndex = 0 }) =>
      partOf(geometry, start, count, materials.get([material].flat()[materialIndex].name) ?? PLAIN),
    );
    return { name: name || file.stem, type: 'model', parts };
  });
  const items: ImportedItem[] =
    models.length === 1
      ? [{ ...models[0], name: file.stem }]
      : [{ name: file.stem, type: 'null' }, ...models.map((model) => ({ ...model, parent: 0 }))];
  return { items, metresPerUnit: 1, up: 'Y' };
}
