/** Between three's matrices and the ten numbers of a node: a translation, a quaternion and a scale. */
import { Matrix4, Quaternion, Vector3 } from 'three';

export function matrixOf(trs: ArrayLike<number>, at = 0): Matrix4 {
  const [move, size] = [0, 7].map((from) => new Vector3().fromArray(trs, at + from));
  return new Matrix4().compose(move, new Quaternion().fromArray(trs, at + 3), size);
}

/** Any shear is lost. A matrix that is flat along an axis has no turn to speak of, and gets none. */
export function trsOf(matrix: Matrix4): number[] {
  const [move, turn, size] = [new Vector3(), new Quaternion(), new Vector3()];
  move.setFromMatrixPosition(matrix);
  size.setFromMatrixScale(matrix);
  if (matrix.determinant() !== 0) matrix.decompose(move, turn, size);
  return [...move, ...turn.normalize(), ...size];
}
