import { BufferAttribute, Color, Matrix3, type Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext } from '../kit/importer.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import type { CornerValues, PolygonMesh } from '../kit/polygons.ts';
import { childOf, childrenOf, listOf, textOf, type FbxRecord, type NumberList } from './record.ts';

const MAX_UV_SETS = 4;

export type Parts = (MeshPart & { points: Uint32Array })[];

/** `stride` numbers make an entry of the layer's list. */
function cornerValues(layer: FbxRecord, values: NumberList, indices: NumberList, stride: number): CornerValues {
  const mapping = textOf(layer, 'MappingInformationType');
  const [same, byFace] = [mapping === 'AllSame', mapping === 'ByPolygon'];
  const byPoint = /^ByVert|^ByControlPoint/.test(mapping);
  const indexed = indices.length > 0 && textOf(layer, 'ReferenceInformationType') !== 'Direct';
  return {
    size: stride,
    values,
    at(corner, point, face) {
      const slot = same ? 0 : byFace ? face : byPoint ? point : corner;
      return (indexed ? indices[slot] : slot) * stride;
    },
  };
}

function layersOf(mesh: FbxRecord, kind: string, list: string): FbxRecord[] {
  return childrenOf(mesh, `LayerElement${kind}`).filter((layer) => listOf(layer, list).length > 0);
}

/** The names of the sets that are kept. */
export function uvSetsOf(mesh: FbxRecord): string[] {
  return layersOf(mesh, 'UV', 'UV')
    .slice(0, MAX_UV_SETS)
    .map((layer) => textOf(layer, 'Name'));
}

function normalsOf(mesh: FbxRecord, matrix: Matrix4): CornerValues | undefined {
  const layer = layersOf(mesh, 'Normal', 'Normals').at(0);
  if (!layer) return undefined;
  const normals = Float32Array.from(listOf(layer, 'Normals'));
  new BufferAttribute(normals, 3).applyNormalMatrix(new Matrix3().getNormalMatrix(matrix));
  return cornerValues(layer, normals, listOf(layer, 'NormalsIndex'), 3);
}

/** Applications paint and store them in sRGB. */
function colorsOf(layer: FbxRecord): CornerValues {
  const colors = Float32Array.from(listOf(layer, 'Colors'));
  const color = new Color();
  for (let at = 0; at < colors.length; at += 4) color.fromArray(colors, at).convertSRGBToLinear().toArray(colors, at);
  const size = colors.some((value, at) => at % 4 === 3 && value < 1) ? 4 : 3;
  return { ...cornerValues(layer, colors, listOf(layer, 'ColorIndex'), 4), size };
}

/** `matrix` is baked into the points. */
export function polygonsOf(
  mesh: FbxRecord,
  matrix: Matrix4,
  materialAt: (slot: number) => MeshMaterial,
  note: ImportContext['note'],
): PolygonMesh {
  const points = Float32Array.from(listOf(mesh, 'Vertices'));
  new BufferAttribute(points, 3).applyMatrix4(matrix);
  // The last corner of each polygon has its bits inverted.
  const marked = listOf(mesh, 'PolygonVertexIndex');
  const corners = Int32Array.from(marked, (index) => (index < 0 ? ~index : index));
  if (corners.some((point) => 3 * point + 2 >= points.length))
    throw new UserError('a mesh has a face with a point that does not exist');
  const counts: number[] = [];
  for (let first = 0, last = 0; last < marked.length; last++) {
    if (marked[last] >= 0) continue;
    counts.push(last + 1 - first);
    first = last + 1;
  }
  if (counts.length === 0 ? points.length > 0 : counts.some((count) => count < 3))
    note('Loose points and lines were left out.');

  const materialLayer = childOf(mesh, 'LayerElementMaterial');
  const slots = listOf(materialLayer, 'Materials');
  const perFace = textOf(materialLayer, 'MappingInformationType') !== 'AllSame';
  const [uvs, colors] = [layersOf(mesh, 'UV', 'UV'), layersOf(mesh, 'Color', 'Colors')];
  if (uvs.length > MAX_UV_SETS) note('UV sets after the fourth were left out.');
  if (colors.length > 1) note('Sets of vertex colours after the first were left out.');
  return {
    points,
    counts,
    corners,
    clockwise: matrix.determinant() < 0,
    materialOf: (face) => materialAt(slots[perFace ? face : 0] ?? 0),
    normals: normalsOf(mesh, matrix),
    colors: colors.length > 0 ? colorsOf(colors[0]) : undefined,
    uvs: uvs.map((layer) => cornerValues(layer, listOf(layer, 'UV'), listOf(layer, 'UVIndex'), 2)),
  };
}
