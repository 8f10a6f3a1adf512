import { Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext, ImportedItem, ImportedScene, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { polygonParts, type CornerValues } from '../kit/polygons.ts';
import { readMaterials } from './mtl.ts';
import { ObjParser, type ObjMesh } from './objParser.ts';

const PLAIN: MeshMaterial = { name: 'Default', color: [0.6, 0.6, 0.6] };

/** A corner with no normal gets the mean of the faces of its smoothing group that meet there, or else its face's. */
function completedNormals({ points, normals: given }: ObjParser, mesh: ObjMesh): CornerValues {
  const { counts, corners, smoothing } = mesh;
  const shared = new Map<string, Vector3>();
  const sums: Vector3[] = [];
  const [origin, a, b] = [new Vector3(), new Vector3(), new Vector3()];
  for (let face = 0, first = 0; face < counts.length; first += counts[face++]) {
    const [area, end] = [new Vector3(), first + counts[face]];
    origin.fromArray(points, 3 * corners[first]);
    for (let at = first + 2; at < end; at++) {
      a.fromArray(points, 3 * corners[at - 1]).sub(origin);
      area.add(a.cross(b.fromArray(points, 3 * corners[at]).sub(origin)));
    }
    for (let at = first; at < end; at++) {
      const key = smoothing[face] === 0 ? undefined : `${corners[at]} ${smoothing[face]}`;
      if (key && !shared.has(key)) shared.set(key, new Vector3());
      sums.push(key ? (shared.get(key) as Vector3).add(area) : area);
    }
  }
  const values = new Float32Array(3 * corners.length);
  mesh.normals.forEach((index, corner) => {
    const normal = index >= 0 && 3 * index < given.length ? a.fromArray(given, 3 * index) : a.copy(sums[corner]);
    (normal.lengthSq() > 0 ? normal.normalize() : normal.set(0, 1, 0)).toArray(values, 3 * corner);
  });
  return { size: 3, values, at: (corner) => 3 * corner };
}

function partsOf(
  obj: ObjParser,
  mesh: ObjMesh,
  materials: Map<string, MeshMaterial>,
  context: ImportContext,
): MeshPart[] {
  const { counts, corners, uvs, normals, smoothing } = mesh;
  const beyond = normals.some((index) => 3 * index >= obj.normals.length);
  if (beyond || uvs.some((index) => 2 * index >= obj.uvs.length))
    context.note('Normals and UVs that faces name, but that the file does not have, were left out.');
  let shading: CornerValues | undefined;
  if (!beyond && !normals.includes(-1)) shading = { size: 3, values: obj.normals, at: (corner) => 3 * normals[corner] };
  else if (smoothing.some(Boolean) || normals.some((index) => index >= 0)) shading = completedNormals(obj, mesh);
  const colored =
    obj.colors.length > 0 && corners.some((point) => [0, 1, 2].some((part) => obj.colors[3 * point + part] < 1));
  return polygonParts({
    ...{ points: obj.points, counts, corners, normals: shading },
    materialOf: (face) => materials.get(mesh.materials[face]) ?? PLAIN,
    colors: colored ? { size: 3, values: obj.colors, at: (_, point) => 3 * point } : undefined,
    uvs: uvs.some((index) => index >= 0) ? [{ size: 2, values: obj.uvs, at: (corner) => 2 * uvs[corner] }] : [],
  });
}

export function readObj(file: SourceFile, context: ImportContext): ImportedScene {
  const obj = new ObjParser(file.text(), (text) => context.note(text));
  if (obj.meshes.length === 0) throw new UserError('it holds no faces');
  const used = new Set(obj.meshes.flatMap((mesh) => [...new Set(mesh.materials)]));
  const materials = readMaterials(obj.libraries, used, file, context);
  const models = obj.meshes.map((mesh, index): ImportedItem => {
    context.progress((1 + index / obj.meshes.length) / 2);
    return { name: mesh.name || file.stem, type: 'model', parts: partsOf(obj, mesh, materials, context) };
  });
  const items: ImportedItem[] =
    models.length === 1
      ? [{ ...models[0], name: file.stem }]
      : [{ name: file.stem, type: 'null' }, ...models.map((model) => ({ ...model, parent: 0 }))];
  return { items, metresPerUnit: 1, up: 'Y' };
}
