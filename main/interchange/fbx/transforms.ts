import { Matrix4, Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext } from '../kit/importer.ts';
import { orderOf, turning } from './angles.ts';
import type { Take, Track } from './animation.ts';
import type { FbxObject } from './document.ts';

/** Values of `InheritType`. With the third, 1, matrices simply multiply. */
const [SCALE_AFTER_TURN, IGNORE_PARENT_SCALE] = [0, 2];

const moving = ([x, y, z]: number[]): Matrix4 => new Matrix4().makeTranslation(x, y, z);
const scaling = ([x, y, z]: number[]): Matrix4 => new Matrix4().makeScale(x, y, z);
const product = (...matrices: Matrix4[]): Matrix4 => matrices.reduce((all, next) => all.multiply(next), new Matrix4());

/** Moves a model's own geometry and not its children. */
export function geometricMatrix(model: FbxObject): Matrix4 {
  const vector = (name: string, usual: number): number[] =>
    [0, 1, 2].map((part) => model.number(`Geometric${name}`, usual, part));
  return product(moving(vector('Translation', 0)), turning(vector('Rotation', 0)), scaling(vector('Scaling', 1)));
}

/** Takes the file's axes to right-handed ones with Y up or, where the file has it so, Z up. */
export function axesOf(settings: FbxObject): { up: 'Y' | 'Z'; matrix: Matrix4 } {
  const matrix = scaling([0, 0, 0]);
  ['CoordAxis', 'UpAxis', 'FrontAxis'].forEach((name, row) => {
    matrix.elements[(settings.number(name, row) & 3) * 4 + row] = Math.sign(settings.number(`${name}Sign`, 1));
  });
  if (Math.abs(matrix.determinant()) !== 1)
    throw new UserError('its up, front and side axes are not three different axes');
  if (settings.number('UpAxis', 1) !== 2) return { up: 'Y', matrix };
  return { up: 'Z', matrix: matrix.premultiply(new Matrix4().set(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1)) };
}

function isSheared(matrix: Matrix4): boolean {
  const axes = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(matrix, column).normalize());
  return axes.some((axis, index) => Math.abs(axis.dot(axes[(index + 1) % 3])) > 1e-3);
}

/** Neither an item nor a joint can be sheared. */
export function noteShear(matrices: Matrix4[], note: ImportContext['note']): void {
  if (matrices.some(isSheared)) note('Turned items under unevenly scaled parents may have another shape.');
}

export interface Motion {
  tracks: Track[];
  /** The scale that the model gives itself, and that together with what it inherits. */
  ownScale: Track;
  wholeScale: Track;
  /** The local matrix that, multiplied by its parent's, puts the model where FBX does. */
  matrixAt(time: number): Matrix4;
}

export function motionOf(model: FbxObject, parent: Motion | undefined, take: Take): Motion {
  const names = ['Lcl Translation', 'Lcl Rotation', 'PreRotation', 'PostRotation'];
  const tracks = [...names, 'RotationOffset', 'RotationPivot', 'ScalingOffset', 'ScalingPivot'].map((name) =>
    take.track(model, name, 0, 0, 0),
  );
  const ownScale = take.track(model, 'Lcl Scaling', 1, 1, 1);
  const active = model.number('RotationActive', 0) !== 0;
  const order = orderOf(model);
  const inherit = model.number('InheritType', SCALE_AFTER_TURN);

  /** The part of the parents' scale that this model does not take along their axes, and the part it takes along its own. */
  const special = inherit === SCALE_AFTER_TURN || inherit === IGNORE_PARENT_SCALE ? parent : undefined;
  const inheritedAt = (time: number): number[] => {
    const whole = parent?.wholeScale.at(time) ?? [1, 1, 1];
    if (!parent || inherit !== IGNORE_PARENT_SCALE) return whole;
    const ignored = parent.ownScale.at(time);
    return whole.map((factor, axis) => factor / (ignored[axis] || 1));
  };
  const wholeAt = (time: number): number[] => {
    const own = ownScale.at(time);
    return inheritedAt(time).map((factor, axis) => factor * own[axis]);
  };
  const scaleCurves = [...ownScale.curves, ...(parent?.wholeScale.curves ?? [])];
  const still = wholeAt(0);

  return {
    tracks: [...tracks, ownScale, ...(special ? [special.wholeScale] : [])],
    ownScale,
    wholeScale: { curves: scaleCurves, at: scaleCurves.length > 0 ? wholeAt : () => still },
    matrixAt(time) {
      const [move, angles, pre, post, turnOffset, turnPivot, scaleOffset, scalePivot] = tracks.map((track) =>
        track.at(time),
      );
      const turn = turning(angles, order);
      if (active) turn.premultiply(turning(pre)).multiply(turning(post).invert());
      const scale = scaling(ownScale.at(time));
      const matrix = product(
        moving(move.map((length, axis) => length + turnOffset[axis] + turnPivot[axis])),
        turn,
        moving(scalePivot.map((length, axis) => length + scaleOffset[axis] - turnPivot[axis])),
        scale,
        moving(scalePivot.map((length) => -length)),
      );
      const above = special?.wholeScale.at(time);
      if (!above || above.includes(0)) return matrix;
      const undone = scaling(above.map((factor) => 1 / factor));
      return product(undone, turn, scaling(inheritedAt(time)), scale).copyPosition(matrix);
    },
  };
}
