import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closeTo, startStudio } from '../../support/studio.ts';

async function stage(lines) {
  const studio = await startStudio();
  await studio.type(lines);
  const { session } = studio.engine.workspace;
  const item = (name) => Object.values(session.project.items).find((other) => other.name === name);
  return {
    ...studio,
    session,
    item,
    selected: () => session.selection.map((id) => session.project.items[id].name),
    world: (name, time) => [...session.studio.stage.world(item(name).id, time)],
    keys: (name, channel) => item(name).envelopes[channel]?.keys.map(({ time, value }) => [time, value]),
  };
}

test('selection walks by kind, family and name', async () => {
  const { type, selected } = await stage('AddNull Rig\nAddCamera Cam\nAddSpotlight Key\nAddMesh box Crate');
  for (const [lines, names] of [
    ['ParentItem Rig\nNextItem', ['Rig']],
    ['SelectChild', ['Crate']],
    ['SelectParent\nPreviousItem', ['Crate']],
    ['EditLights', ['Key']],
    ['EditCameras\nAddToSelection Rig\nAddToSelection Cam', ['Rig', 'Cam']],
    ['SelectByPartialName c', ['Cam', 'Crate']],
    ['RemoveFromSelection Crate', ['Cam']],
  ]) {
    await type(lines);
    expect(selected()).toEqual(names);
  }
});

test('ParentInPlace keeps the world transform at every key, with pivots and a moving parent', async () => {
  const { type, run, world } = await stage('AddNull Old\nRotation 10 20 30\nAddNull New\nAddNull Prop\nAutoKey');
  const three = (most) => fc.tuple(...Array(3).fill(fc.integer({ min: -most, max: most })));
  const pose = fc.tuple(three(9), three(400));
  await fc.assert(
    fc.asyncProperty(pose, pose, pose, fc.constantFrom(0.5, 3, -2), async (pivot, own, parent, scale) => {
      await type(`ParentItem Old\nPivotPosition ${pivot[0].join(' ')}\nPivotRotation ${pivot[1].join(' ')}`);
      await type(`GoToFrame 30\nPosition ${own[0].join(' ')}\nRotation ${own[1].join(' ')}\nScale 1 -2 3`);
      await run('Position', ...parent[0], 'New');
      await run('Rotation', ...parent[1], 'New');
      await run('Scale', scale, scale, scale, 'New');
      const before = [...world('Prop', 0), ...world('Prop', 1)];
      await type('ParentInPlace New');
      expect([...world('Prop', 0), ...world('Prop', 1)]).toEqual(closeTo(before, 4));
    }),
    { numRuns: 25 },
  );
});

test('ParentInPlace keeps whole turns, and refuses a ring or a flat parent', async () => {
  const { type, keys } = await stage(
    'AddNull Rig\nRotation 90 0 0\nAddNull Top\nAutoKey\nGoToFrame 60\nRotation 720 0 0',
  );
  await type('ParentInPlace Rig');
  expect(keys('Top', 'Rotation.H').flat()).toEqual(closeTo([0, -90, 2, 630]));
  await expect(type('ParentInPlace Top Rig')).rejects.toThrow('its own parent');
  await expect(type('AddNull Flat\nScale 0 1 1\nParentInPlace Flat Top')).rejects.toThrow('scaled to nothing');
});

test('keys are made, shaped, visited and removed', async () => {
  const { type, keys } = await stage('AddNull A\nPosition 1 0 0');
  expect(keys('A', 'Position.X')).toBeUndefined();
  await type('CreateKey\nGoToFrame 60\nAddPosition 4 0 0\nKeySpan stepped\nGoToFrame 59');
  expect(keys('A', 'Position.X').flat()).toEqual([0, 1, 2, 5]);
  expect((await type('GetItem')).position[0]).toBe(1);
  await expect(type('DeleteKey')).rejects.toThrow('no such key');
  expect((await type('NextKey\nGetStudio')).frame).toBe(60);
  await type('DeleteKey 0');
  expect(keys('A', 'Position.X')).toEqual([[2, 5]]);
  expect((await type('RemoveKeys\nGetItem')).position[0]).toBe(5);
  expect(keys('A', 'Position.X')).toBeUndefined();
});

test('focal length is keyed as zoom factor, and commands refuse the wrong type', async () => {
  const { type, keys } = await stage('AddCamera Cam\nApertureHeight 0.024\nAutoKey on\nGoToFrame 30\nFocalLength 48');
  expect(keys('Cam', 'ZoomFactor').flat()).toEqual(closeTo([0, 3.2, 1, 4]));
  await expect(type('LightIntensity 2')).rejects.toThrow('"Cam" is not a light.');
  await expect(type('FrameSize 100 1.5')).rejects.toThrow('whole number');
  await expect(type('TargetItem Cam')).rejects.toThrow('cannot point at itself');
});

test.each([
  'Clone 3',
  'ClearSelected',
  'TargetItem Cam',
  'ParentInPlace Cam',
  'ItemVisibility off',
  'Reset',
  'PivotRotation 1 2 3',
  'AddEnvelope Color',
  'LightColor 1 0.5 0',
  'SetProperty kind AREA',
  'FrameSize 2048 858 Cam',
  'PreviewLastFrame 50',
])('%s is one step of Undo', async (line) => {
  const { type, session } = await stage('AddCamera Cam\nPosition 0 1 0\nAddPointLight Lamp\nPosition 1 2 3');
  const before = session.project;
  await type(line);
  expect(session.project).not.toEqual(before);
  await type('Undo');
  expect(session.project).toEqual(before);
});

test('clones get free names and keys of their own', async () => {
  const { type, keys } = await stage('AddNull "a (3)"\nAddNull A\nCreateKey');
  expect(await type('Clone 2')).toEqual(['A (2)', 'A (4)']);
  await type('Position 7 0 0');
  expect([keys('A', 'Position.X'), keys('A (4)', 'Position.X')]).toEqual([[[0, 0]], [[0, 7]]]);
});
