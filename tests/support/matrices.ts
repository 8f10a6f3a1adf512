/** Textbook 4×4 matrices, by rows and in degrees. They share no code with the product, which works in quaternions. */
const trig = (degrees) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
const affine = (rows, move = [0, 0, 0]) => [...rows.map((row, n) => [...row, move[n]]), [0, 0, 0, 1]];
const byRows = (...nine) => [nine.slice(0, 3), nine.slice(3, 6), nine.slice(6)];

export function turn(axis, degrees) {
  const [c, s] = trig(degrees);
  const nine = { x: [1, 0, 0, 0, c, -s, 0, s, c], y: [c, 0, s, 0, 1, 0, -s, 0, c], z: [c, -s, 0, s, c, 0, 0, 0, 1] };
  return affine(byRows(...nine[axis]));
}

export const scaling = ([x, y, z]) => affine(byRows(x, 0, 0, 0, y, 0, 0, 0, z));
export const moving = (by) => affine(byRows(1, 0, 0, 0, 1, 0, 0, 0, 1), by);

export const product = (...matrices) =>
  matrices.reduce((a, b) => a.map((row) => row.map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0))));

export const hpbMatrix = ([h, p, b]) => product(turn('y', h), turn('x', p), turn('z', b));

/** The X, Y and Z columns, then the translation. */
export const columnsOf = (m) => [0, 1, 2, 3].flatMap((column) => [m[0][column], m[1][column], m[2][column]]);
