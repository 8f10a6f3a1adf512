import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hpbFromQuat, quatFromHpb, newQuat } from '../../../core/math/rotation.ts';
import { poseFromOrientation, poseFromWebXr, PoseTracker } from '../../../core/phone/pose.ts';
import { columnsOf, hpbMatrix, product, turn } from '../../support/matrices.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 6));
const angle = (most) => fc.double({ min: -most, max: most, noNaN: true });
const pose = (position, hpb) => ({ position, turn: quatFromHpb(newQuat(), hpb) });
function anglesOf({ turn }) {
  const hpb = [0, 0, 0];
  hpbFromQuat(hpb, 0, turn);
  return hpb;
}

test.each([
  ['upright, facing north', [0, 90, 0, 0], [0, 0, 0]],
  ['upright, turned left', [30, 90, 0, 0], [-30, 0, 0]],
  ['upright, looking down', [0, 70, 0, 0], [0, 20, 0]],
  ['top to the left, facing north', [90, 0, -90, 90], [0, 0, 0]],
  ['top to the right, looking down', [270, 0, 70, 270], [0, 20, 0]],
  ['top to the left with the screen locked upright', [90, 0, -90, 0], [0, 0, 90]],
])('a phone held %s', (_, reading, hpb) => {
  expect(anglesOf(poseFromOrientation(...reading))).toEqual(near(hpb));
});

test("the camera's axes are the screen's right, its top and the phone's back, by the W3C's matrix", () => {
  fc.assert(
    fc.property(angle(360), angle(180), angle(90), fc.constantFrom(0, 90, 180, 270), (alpha, beta, gamma, screen) => {
      const m = product(turn('z', alpha), turn('x', beta), turn('y', gamma));
      // Rows are east, north and up; the stage's order is east, up, north.
      const onStage = (v) => [0, 2, 1].map((row) => m[row][0] * v[0] + m[row][1] * v[1] + m[row][2] * v[2]);
      const [x, y] = { 0: [1, 0], 90: [0, -1], 180: [-1, 0], 270: [0, 1] }[screen];
      const axes = [...onStage([x, y, 0]), ...onStage([-y, x, 0]), ...onStage([0, 0, -1])];
      const found = hpbMatrix(anglesOf(poseFromOrientation(alpha, beta, gamma, screen)));
      expect(columnsOf(found).slice(0, 9)).toEqual(near(axes));
    }),
  );
});

test('WebXR looks along -Z and turns left about +Y', () => {
  const [sine, cosine] = [Math.sin(Math.PI / 12), Math.cos(Math.PI / 12)];
  const left = poseFromWebXr([1, 2, -3], [0, sine, 0, cosine]);
  expect([...left.position, ...anglesOf(left)]).toEqual(near([1, 2, 3, -30, 0, 0]));
  expect(anglesOf(poseFromWebXr([0, 0, 0], [sine, 0, 0, cosine]))).toEqual(near([0, -30, 0]));
});

test('recentring keeps the tilt and makes the way faced forward', () => {
  const tracker = new PoseTracker();
  tracker.sense(pose([0, 0, 0], [0, 0, 0]));
  tracker.sense(pose([5, 1, 5], [90, 20, 5]));
  tracker.recentre();
  tracker.sense(pose([5, 1, 5], [90, 20, 5]));
  tracker.sense(pose([7, 1, 5], [100, 20, 5]));
  expect([...tracker.pose.position, ...anglesOf(tracker.pose)]).toEqual(near([0, 0, 2, 10, 20, 5]));
});

test.each([40, 90])('a new origin makes no jump, and the sticks move level at a pitch of %d°', (pitch) => {
  const tracker = new PoseTracker();
  tracker.continueFrom(pose([1, 2, 3], [90, 0, 0]));
  tracker.sense(pose([9, 9, 9], [-15, pitch, 0]));
  tracker.walk([1, 0.5, 2]);
  expect(tracker.pose.position).toEqual(near([3, 2.5, 2]));
});
