import { BufferAttribute, Matrix3, ShapeUtils, Vector2, type Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { checkLimit, MAX_TRIANGLES } from '../kit/validate.ts';
import { childOf, listOf, textOf, type FbxRecord, type NumberList } from './record.ts';

/** A mesh's corners: the point and the polygon of each. */
interface Corners {
  points: Int32Array;
  polygons: Int32Array;
}

/** Gives the triangles of a polygon, which may be concave, as indices into its points, wound as it is. */
function triangulate(points: Int32Array, vertices: NumberList): number[] {
  if (points.length <= 3) return points.length === 3 ? [0, 1, 2] : [];
  const flat = (axis: number): Vector2[] =>
    Array.from(
      points,
      (point) => new Vector2(vertices[point * 3 + ((axis + 1) % 3)], vertices[point * 3 + ((axis + 2) % 3)]),
    );
  const [outline] = [0, 1, 2].map(flat).sort((a, b) => Math.abs(ShapeUtils.area(b)) - Math.abs(ShapeUtils.area(a)));
  const winding = ShapeUtils.area(outline);
  return ShapeUtils.triangulateShape(outline, []).flatMap((triangle) =>
    ShapeUtils.area(triangle.map((corner) => outline[corner])) * winding < 0 ? triangle.reverse() : triangle,
  );
}

/** Gives for a corner the index of its entry in a layer's list. */
function entryFinder(
  layer: FbxRecord | undefined,
  indices: NumberList,
  { points, polygons }: Corners,
): (corner: number) => number {
  const mapping = textOf(layer, 'MappingInformationType');
  const slots = mapping === 'ByPolygon' ? polygons : /^ByVert|^ByControlPoint/.test(mapping) ? points : undefined;
  const indexed = indices.length > 0 && textOf(layer, 'ReferenceInformationType') !== 'Direct';
  return (corner) => {
    const slot = mapping === 'AllSame' ? 0 : (slots?.[corner] ?? corner);
    return indexed ? indices[slot] : slot;
  };
}

function gather(
  corners: number[],
  list: NumberList,
  stride: number,
  size: number,
  entryOf: (corner: number) => number,
): Float32Array {
  const values = new Float32Array(corners.length * size);
  corners.forEach((corner, at) => {
    const first = entryOf(corner) * stride;
    for (let part = 0; part < size; part++) values[at * size + part] = list[first + part] ?? 0;
  });
  return values;
}

/** One part for each material that the mesh uses. `matrix` is baked into the points. */
export function partsOf(mesh: FbxRecord, matrix: Matrix4, materialAt: (slot: number) => MeshMaterial): MeshPart[] {
  const vertices = listOf(mesh, 'Vertices');
  const marked = listOf(mesh, 'PolygonVertexIndex');
  checkLimit(marked.length / 3, MAX_TRIANGLES, 'triangles');
  // The last corner of each polygon has its bits inverted.
  const points = Int32Array.from(marked, (index) => (index < 0 ? ~index : index));
  if (points.some((point) => point * 3 + 2 >= vertices.length))
    throw new UserError('a mesh has a face with a point that does not exist');
  const all: Corners = { points, polygons: new Int32Array(points.length) };

  const materialLayer = childOf(mesh, 'LayerElementMaterial');
  const slots = listOf(materialLayer, 'Materials');
  const perPolygon = textOf(materialLayer, 'MappingInformationType') !== 'AllSame';
  const mirrored = matrix.determinant() < 0;
  const groups = new Map<MeshMaterial, { corners: number[]; indices: number[] }>();
  for (let first = 0, last = 0, polygon = 0; last < marked.length; last++) {
    all.polygons[last] = polygon;
    if (marked[last] >= 0) continue;
    const triangles = triangulate(points.subarray(first, last + 1), vertices);
    if (triangles.length > 0) {
      const material = materialAt(slots[perPolygon ? polygon : 0] ?? 0);
      const group = groups.get(material) ?? { corners: [], indices: [] };
      groups.set(material, group);
      for (const corner of mirrored ? triangles.reverse() : triangles)
        group.indices.push(group.corners.length + corner);
      for (let corner = first; corner <= last; corner++) group.corners.push(corner);
    }
    first = last + 1;
    polygon++;
  }

  return [...groups].map(([material, { corners, indices }]) => {
    const layer = (
      kind: string,
      name: string,
      index: string,
      stride: number,
      size = stride,
    ): Float32Array | undefined => {
      const record = childOf(mesh, `LayerElement${kind}`);
      const list = listOf(record, name);
      return list.length > 0
        ? gather(corners, list, stride, size, entryFinder(record, listOf(record, index), all))
        : undefined;
    };
    const positions = gather(corners, vertices, 3, 3, (corner) => points[corner]);
    new BufferAttribute(positions, 3).applyMatrix4(matrix);
    const normals = layer('Normal', 'Normals', 'NormalsIndex', 3);
    if (normals) new BufferAttribute(normals, 3).applyNormalMatrix(new Matrix3().getNormalMatrix(matrix));
    const uvs = layer('UV', 'UV', 'UVIndex', 2)?.map((value, at) => (at % 2 ? 1 - value : value));
    const colors = layer('Color', 'Colors', 'ColorIndex', 4, 3);
    return { positions, normals, uvs, colors, indices: Uint32Array.from(indices), material };
  });
}
