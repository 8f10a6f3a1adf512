import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jointKeys, morphKey } from '../../../core/model/names.ts';
import { clipTime, stripSchema } from '../../../core/model/strips.ts';
import { itemSchema } from '../../../core/scene/item.ts';
import { Stage } from '../../../core/scene/stage.ts';
import { closeTo } from '../../support/studio.ts';

test('a cache of samples 0 to 9 that is asked for 12 gives 9 once, 2 in a loop and 6 bouncing', () => {
  const cache = { seconds: 9, period: 10 };
  expect(['once', 'loop', 'bounce'].map((mode) => clipTime(cache, mode, 12))).toEqual([9, 2, 6]);
});

test('a loop ends on its last pose, and runs backward too', () => {
  expect([0, 2, 2.5, -0.5].map((run) => clipTime({ seconds: 2 }, 'loop', run))).toEqual([0, 2, 0.5, 1.5]);
});

/** What plays at a time: the clip, its time, the clip that fades out, its time and its share. */
function player(strips, envelopes = {}) {
  const clips = ['A', 'B'].map((name) => ({ name, seconds: 1000 }));
  const rig = { asset: '', clips, morphs: [], joints: 0 };
  const item = itemSchema.parse({
    id: 'm',
    name: 'M',
    type: 'model',
    order: 0,
    rig,
    strips: strips.map((one) => stripSchema.parse(one)),
    envelopes,
  });
  const stage = new Stage([item]);
  return (time) => [...stage.values('m', time).subarray(-5)];
}

test('a clip holds until its start, and the one before it plays on while it fades', () => {
  const at = player([
    { clip: 'A', start: 1, speed: 2, offset: 0.5 },
    { clip: 'B', start: 4, fade: 2 },
  ]);
  expect([at(0), at(2), at(5), at(6)]).toEqual([
    [0, 0.5, -1, 0, 0],
    [0, 2.5, -1, 0, 0],
    [1, 1, 0, 8.5, 0.5],
    [1, 2, -1, 0, 0],
  ]);
});

test('a keyed speed is summed from the start of the clip, whatever the order of asking', () => {
  const keys = [0, 10].map((time) => ({ time, value: time, span: 'linear' }));
  const times = fc.array(fc.integer({ min: 200, max: 1000 }), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(times, (hundredths) => {
      const at = player([{ clip: 'A', start: 2 }], { ClipSpeed: { keys, before: 'constant', after: 'constant' } });
      const asked = hundredths.map((time) => time / 100);
      expect(asked.map((time) => at(time)[1])).toEqual(
        closeTo(
          asked.map((time) => (time * time - 4) / 2),
          4,
        ),
      );
    }),
    { numRuns: 30 },
  );
});

test('joints and blend shapes are known by their other spellings', () => {
  const mixamo = jointKeys([
    'mixamorig:Hips',
    'mixamorig:LeftShoulder',
    'mixamorig:LeftArm',
    'mixamorig:LeftForeArm',
    'mixamorig:RightUpLeg',
  ]);
  expect(new Set(mixamo).size).toBe(5);
  expect(jointKeys(['Hips', 'LeftCollar', 'LeftShoulder', 'LeftElbow', 'RightHip'])).toEqual(mixamo);
  expect(jointKeys(['pelvis', 'clavicle_l', 'upperarm_l', 'lowerarm_l', 'thigh_r'])).toEqual(mixamo);
  expect(jointKeys(['hip', 'lCollar', 'lShldr', 'lForeArm', 'rThigh'])).toEqual(mixamo);
  expect(new Set(['EyeBlinkLeft', 'eyeBlink_L', 'blendShape1.eyeBlinkLeft'].map(morphKey)).size).toBe(1);
  expect(morphKey('EyeBlinkLeft')).not.toBe(morphKey('EyeBlinkRight'));
});
