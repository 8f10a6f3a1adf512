import { Box3, Matrix4, Vector3, type BufferGeometry } from 'three';
import type { Piece } from './library.ts';

const jointBoxes = new WeakMap<Piece, Box3[]>();
const instanceBoxes = new WeakMap<Piece, Box3>();

/** It has room for every morph. */
export function geometryBox(geometry: BufferGeometry): Box3 {
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  return geometry.boundingBox as Box3;
}

/** In the space of the piece's node, with all its instances. */
export function pieceBox(piece: Piece): Box3 {
  const { drawn, instances } = piece;
  const one = geometryBox(drawn.geometry);
  if (!instances) return one;
  const known = instanceBoxes.get(piece);
  if (known) return known;
  const [all, box, matrix] = [new Box3(), new Box3(), new Matrix4()];
  for (let at = 0; at < instances.length; at += 16)
    all.union(box.copy(one).applyMatrix4(matrix.fromArray(instances, at)));
  instanceBoxes.set(piece, all);
  return all;
}

/** For each of a skin's joints, a box in its space round the vertices that it moves. The skin stays within them in any pose. */
export function boxesOfJoints(piece: Piece): Box3[] {
  const known = jointBoxes.get(piece);
  if (known) return known;
  const inverseBinds = piece.skin?.inverseBinds ?? [];
  const boxes = inverseBinds.map(() => new Box3());
  const { position, skinIndex, skinWeight } = piece.drawn.geometry.attributes;
  const point = new Vector3();
  for (let vertex = 0; vertex < position.count; vertex++) {
    for (let slot = 0; slot < 4; slot++) {
      const joint = skinIndex.getComponent(vertex, slot);
      if (skinWeight.getComponent(vertex, slot) > 0)
        boxes[joint].expandByPoint(point.fromBufferAttribute(position, vertex).applyMatrix4(inverseBinds[joint]));
    }
  }
  jointBoxes.set(piece, boxes);
  return boxes;
}
