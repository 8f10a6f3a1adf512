import { BufferAttribute, BufferGeometry, Matrix3, Matrix4, Vector3, type Mesh } from 'three';

export function cornersOf({ index, attributes }: BufferGeometry): number {
  return (index ?? attributes.position).count;
}

/**
 * One geometry for meshes with the same attributes, as they stand in the world, about an origin that keeps its numbers
 * small. Their triangles follow each other in order.
 */
export function mergeMeshes(meshes: readonly Mesh[], origin: Vector3): BufferGeometry {
  const merged = new BufferGeometry();
  const total = (count: (geometry: BufferGeometry) => number): number =>
    meshes.reduce((sum, { geometry }) => sum + count(geometry), 0);
  const vertices = total(({ attributes }) => attributes.position.count);
  for (const [name, { itemSize }] of Object.entries(meshes[0].geometry.attributes))
    merged.setAttribute(name, new BufferAttribute(new Float32Array(vertices * itemSize), itemSize));
  const indices = new Uint32Array(total(cornersOf));
  const [matrix, normalMatrix] = [new Matrix4(), new Matrix3()];
  const shift = new Matrix4().makeTranslation(origin.clone().negate());
  let [first, corner] = [0, 0];
  for (const { geometry, matrixWorld } of meshes) {
    const { count } = geometry.attributes.position;
    const mirrored = matrix.multiplyMatrices(shift, matrixWorld).determinant() < 0;
    for (const [name, { array, itemSize }] of Object.entries(merged.attributes)) {
      const source = geometry.attributes[name];
      const own = new BufferAttribute(array.subarray(first * itemSize, (first + count) * itemSize), itemSize);
      if (source instanceof BufferAttribute && !source.normalized) own.array.set(source.array);
      else
        for (let at = 0; at < own.array.length; at++)
          own.array[at] = source.getComponent(Math.floor(at / itemSize), at % itemSize);
      if (name === 'position') own.applyMatrix4(matrix);
      if (name === 'normal') own.applyNormalMatrix(normalMatrix.getNormalMatrix(matrix));
      if (name === 'tangent') own.transformDirection(matrix);
      if (name === 'tangent' && mirrored) for (let at = 0; at < count; at++) own.setW(at, -own.getW(at));
    }
    const [corners, order] = [cornersOf(geometry), geometry.index?.array];
    for (let at = 0; at < corners; at++) {
      const from = mirrored ? corners - 1 - at : at;
      indices[corner++] = first + (order ? order[from] : from);
    }
    first += count;
  }
  return merged.setIndex(new BufferAttribute(indices, 1));
}
