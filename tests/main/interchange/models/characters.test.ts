import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FACE_SHAPES } from '../../../../core/devices/faceShapes.ts';
import { FIGURE_PACE } from '../../../../core/model/figure.ts';
import { addItem } from '../../../../core/project/build.ts';
import { emptyProject } from '../../../../core/project/project.ts';
import { storedFigure } from '../../../../main/interchange/models/figure.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import {
  apart,
  boundsApart,
  expectedOf,
  importedHere,
  rightHanded,
  rightHandedBounds,
} from '../../../support/models.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';

const figure = await storedFigure();

async function withFigure() {
  const project = emptyProject();
  addItem(project, 'model', 'Ann', figure.fields);
  const studio = await startStudio({ project });
  studio.engine.workspace.session.store.save({ assets: figure.assets });
  const at = async (frame, name) => (await studio.type(`GoToFrame ${frame}\nGetItem "${name}"`)).world;
  return { ...studio, at };
}

test.skipIf(!hasSharedData)(
  'each of the three clips of the fox plays as in Blender, also after reopening',
  async () => {
    const path = sharedData('cases/scenes/Fox.glb');
    const { clips, tolerance, triangles } = expectedOf(path);
    let studio = await startStudio();
    expect((await studio.run('Import', path)).items).toEqual([{ name: 'fox', type: 'model' }]);
    expect((await studio.run('ListClips', 'fox')).map(({ name }) => name)).toEqual(Object.keys(clips));
    await studio.type('AddNull Hat\nParentItem b_Head_05 Hat');
    studio = await studio.reopen();
    for (const [clip, samples] of Object.entries(clips)) {
      await studio.run('PlayClip', 'fox', clip, 10);
      for (const { seconds, joint } of samples) {
        await studio.run('GoToFrame', 10 + 24 * seconds);
        expect(apart(rightHanded((await studio.run('GetItem', 'Hat')).world.position), joint.position)).toBeLessThan(
          tolerance,
        );
      }
      const bounds = await studio.run('GetBounds', 'fox');
      expect([boundsApart(rightHandedBounds(bounds), samples.at(-1)) < tolerance, bounds.triangles]).toEqual([
        true,
        triangles,
      ]);
    }
  },
  60_000,
);

test('the figure stands on the floor, and its planted foot does not slide at its pace', async () => {
  const { run, type, at } = await withFigure();
  const { min, max } = await run('GetBounds');
  expect([min[1], max[1]]).toEqual(closeTo([0, 1.77], 1.7));
  await type('PlayClip Ann Walk 0 loop');
  const ankles = [];
  for (const frame of [34, 37, 40, 43]) {
    const [, y, z] = (await at(frame, 'LeftFoot')).position;
    ankles.push([y, z - (FIGURE_PACE * frame) / 30]);
  }
  for (const ankle of ankles) expect(apart(ankle, ankles[0])).toBeLessThan(0.002);
  await type('AddStrip Ann Sit 60 once 10');
  expect((await at(200, 'Hips')).position[1]).toBeCloseTo(0.556, 2);
  expect(await run('ListItems')).toHaveLength(1);
}, 30_000);

test('a performer turns a head over a walk, and the take gives it back to whatever hangs from the head', async () => {
  const studio = await withFigure();
  const hand = await studio.addDevice('Hand');
  hand.send({});
  await studio.type('PlayClip Ann Walk 0 loop\nLastFrame 60\nAddNull Nose\nPosition 0 0 0.1\nParentItem Ann/Head Nose');
  const plain = await studio.at(45, 'Head');
  await studio.type('AddTrait Head Motion\nLinkTrack Hand HPB ItemMotion:Head Rotation\nRecordTake');
  hand.perform(2.1, 30, (time) => ({ HPB: [60 * time, 0, 0] }));
  hand.send({ HPB: [0, 0, 0] });
  await studio.type('PlayTakes on');
  const [head, nose] = [await studio.at(45, 'Head'), await studio.at(45, 'Nose')];
  expect(head.position).toEqual(closeTo(plain.position));
  // It faces -Z, so a quarter turn to its right is towards -X.
  expect(apart(nose.position, [head.position[0] - 0.1, head.position[1], head.position[2]])).toBeLessThan(0.005);
  await expect(studio.run('ParentItem', 'none', 'Head')).rejects.toThrow('stays with its model');
});

test('an arm that is raised carries the hand and the skin, and a head can be aimed', async () => {
  const { type, at, run } = await withFigure();
  await type('RemoveStrip Ann 1\nAddJoint Ann LeftArm\nRotation 0 0 -90');
  expect((await at(0, 'LeftHand')).position).toEqual(closeTo([0.195, 1.44 + 0.54, 0], 5));
  expect((await run('GetBounds', 'Ann')).max[1]).toBeCloseTo(1.98 + 0.17, 2);
  await type('AddNull Bird\nPosition 3 1.57 0\nAddJoint Ann Head\nTargetItem Bird');
  expect((await at(0, 'Head')).rotation).toEqual(closeTo([90, 0, 0], 3));
}, 30_000);

test("a clip's speed is performed, and plays back as it was seen", async () => {
  const studio = await withFigure();
  const hand = await studio.addDevice('Hand');
  hand.send({ Fader: 1 });
  await studio.type('PlayClip Ann Walk 0 loop\nLastFrame 60');
  const expected = await studio.at(30 + 6, 'LeftFoot');
  await studio.type('AddTrait Ann ClipSpeed\nLinkTrack Hand Fader Ann.ClipSpeed Value\nRecordTake');
  const { session } = studio.engine.workspace;
  const [ann] = Object.keys(session.project.items);
  const seen = () => session.studio.stage.values(ann, session.studio.time).at(-4);
  hand.perform(1.9, 240, (time) => (seen(), { Fader: time < 1 ? 1 : 0.25 }));
  expect(seen()).toBeCloseTo(1 + 0.9 / 4 - 1.1, 1.7);
  hand.perform(0.2, 240, () => ({}));
  await studio.type('PlayTakes on');
  expect(apart((await studio.at(30 + 24, 'LeftFoot')).position, expected.position)).toBeLessThan(0.005);
});

test('one preset lets a tracked face drive the blend shapes that a model has', async () => {
  const studio = await withFigure();
  const face = await studio.addDevice(
    'Phone',
    FACE_SHAPES.map((name) => ({ name, type: 'scalar', min: 0, max: 1 })),
  );
  expect(await studio.run('ApplyPreset', 'Live Link Face', 'Ann')).toHaveLength(6);
  face.send({ JawOpen: 0.7, EyeBlinkRight: 1 });
  expect((await studio.run('GetItem', 'Ann')).channels).toMatchObject({
    'Morph.JawOpen': 0.7,
    'Morph.EyeBlinkRight': 1,
    'Morph.EyeBlinkLeft': 0,
  });
  await studio.run('AddMesh', 'box', 'Crate');
  await expect(studio.run('ApplyPreset', 'Live Link Face', 'Crate')).rejects.toThrow(
    "none of the preset's blend shapes",
  );
});

/** Twice the figure's size, in centimetres and with other names. At rest its arms hang; then one is raised forward. */
function hangingBvh() {
  const joint = (name, offset, ...inner) =>
    `JOINT ${name}\n{\nOFFSET ${offset}\nCHANNELS 3 Zrotation Xrotation Yrotation\n${inner.join('\n') || 'End Site\n{\nOFFSET 0 -5 0\n}'}\n}`;
  const side = (name, x) => ({
    arm: joint(`${name}Shoulder`, `${39 * x} 72 0`, joint(`${name}Elbow`, '0 -58 0', joint(`${name}Wrist`, '0 -50 0'))),
    leg: joint(`${name}Hip`, `${18.4 * x} -12 0`, joint(`${name}Knee`, '0 -86 0', joint(`${name}Ankle`, '0 -84 0'))),
  });
  const [left, right] = [side('Left', 1), side('Right', -1)];
  const chest = joint('Abdomen', '0 20 0', left.arm, right.arm, joint('Neck', '0 82 0'));
  const frame = (z, raised) => [0, 196, z, 0, 0, 0, 0, 0, 0, 0, raised, 0, ...Array(3 * 12).fill(0)].join(' ');
  return `HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
${chest}\n${left.leg}\n${right.leg}\n}\nMOTION\nFrames: 2\nFrame Time: 1\n${frame(0, 0)}\n${frame(200, -90)}\n`;
}

test('a BVH with other names, another size and another rest pose plays on the figure, or on a plain one of its own', async () => {
  const { run, at, folder } = await withFigure();
  const path = join(folder, 'point.bvh');
  writeFileSync(path, hangingBvh());
  expect(await run('LoadClips', 'Ann', path)).toMatchObject({ clips: ['point'] });
  await run('PlayClip', 'Ann', 'point');
  expect((await at(0, 'LeftHand')).position).toEqual(closeTo([0.195, 1.44 - 0.54, 0], 3));
  expect((await at(30, 'LeftHand')).position).toEqual(closeTo([0.195, 1.44, -1 - 0.54], 3));
  expect((await at(30, 'RightFoot')).position).toEqual(closeTo([-0.092, 0.07, -1], 3));

  const { items, bounds } = await importedHere(path, { as: 'object' });
  expect(items).toMatchObject([{ type: 'model', strips: [{ clip: 'point' }] }]);
  expect((await bounds(1)).max[2]).toBeGreaterThan(2 + 1.08);
  writeFileSync(path, hangingBvh().replace(/(JOINT|ROOT) /g, '$1 Fin'));
  await expect(run('LoadClips', 'Ann', path)).rejects.toThrow('the model has none of its joints');
}, 30_000);

test('bounds cover primitives, children and only what is visible', async () => {
  const { type, run } = await startStudio();
  await type(
    'AddMesh box Crate\nSetProperty Depth 4\nPosition 1 0 5\nAddMesh plane Lid\nParentItem Crate\nPosition 0 2 0\nAddMesh sphere Ball\nItemVisibility off',
  );
  expect(await run('GetBounds')).toEqual({
    min: closeTo([0.5, -0.5, 3]),
    max: closeTo([1.5, 2, 7]),
    triangles: 14,
    area: expect.closeTo(19),
  });
});

test('a rig under a scaled parent is warned of', async () => {
  const { type, engine } = await startStudio();
  await type('AddNull Prop\nScale 100 100 100\nAddCamera Cam\nAddTrait Cam Motion');
  expect(engine.workspace.notices.unread).toEqual([]);
  await type('ParentItem Prop Cam');
  expect(engine.workspace.notices.unread).toEqual([
    { level: 'warning', text: expect.stringContaining('moves it 100 m') },
  ]);
});
