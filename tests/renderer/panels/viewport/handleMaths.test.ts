import fc from 'fast-check';
import { Matrix4 } from 'three';
import { expect, test } from 'vitest';
import { composeTransform, newTransform } from '../../../../core/math/transform.ts';
import { gripOf, motionFor } from '../../../../renderer/panels/viewport/handleMaths.ts';
import { fromThreeMatrix, toThreeRigid } from '../../../../renderer/stage/axes.ts';

const NO_PIVOT = { position: [0, 0, 0], rotation: [0, 0, 0] };
const placed = (position, rotation, scale = [1, 1, 1]) =>
  composeTransform(newTransform(), [...position, ...rotation, ...scale], NO_PIVOT);
const near = (values) => values.map((value) => expect.closeTo(value, 5));

test('a move in the world is undone by the turn and scale of the parent', () => {
  // Heading 90 points the parent's Z along the world's X, and its X along −Z.
  const parent = placed([10, 0, 0], [90, 0, 0], [2, 1, 4]);
  const { position } = motionFor(placed([14, 3, -6], [0, 0, 0]), parent, NO_PIVOT, [0, 0, 0]);
  expect(position).toEqual(near([3, 3, 1]));
});

test("the parent's and the pivot's headings are taken off a heading in the world", () => {
  const pivot = { position: [1, 2, 3], rotation: [20, 0, 0] };
  const { rotation } = motionFor(placed([0, 0, 0], [75, 10, 5]), placed([0, 0, 0], [30, 0, 0]), pivot, [0, 0, 0]);
  expect(rotation).toEqual(near([25, 10, 5]));
});

test.each([0, 1, 2])('angle %i runs on through two whole turns', (axis) => {
  let rotation = [0, 0, 0];
  for (let angle = 0; angle <= 720; angle += 15) {
    const wanted = [0, 0, 0].with(axis, angle);
    ({ rotation } = motionFor(placed([0, 0, 0], wanted), newTransform(), NO_PIVOT, rotation));
    expect(rotation).toEqual(near(wanted));
  }
});

test('taking hold changes nothing, under any parent and pivot', () => {
  const triple = (part) => fc.tuple(part, part, part);
  const [place, turn] = [triple(fc.integer({ min: -9, max: 9 })), triple(fc.integer({ min: -400, max: 400 }))];
  const scale = triple(fc.constantFrom(-2, 0.25, 1, 3));
  const motion = fc.tuple(place, turn, scale);
  fc.assert(
    fc.property(motion, motion, fc.record({ position: place, rotation: turn }), (above, own, pivot) => {
      const parent = placed(...above);
      const grip = fromThreeMatrix(toThreeRigid(new Matrix4(), gripOf(parent, own.flat(), pivot)));
      expect(motionFor(grip, parent, pivot, own[1])).toEqual({ position: near(own[0]), rotation: near(own[1]) });
    }),
  );
});

test('a flattened parent gives no answer', () => {
  expect(motionFor(newTransform(), placed([0, 0, 0], [0, 0, 0], [1, 0, 1]), NO_PIVOT, [0, 0, 0])).toBeUndefined();
});
