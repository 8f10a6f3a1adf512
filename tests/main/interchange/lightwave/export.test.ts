import { Euler, Quaternion } from 'three';
import { expect, test } from 'vitest';
import { lightwaveSceneExporter } from '../../../../main/interchange/lightwave/sceneExporter.ts';
import { lightwaveSceneImporter } from '../../../../main/interchange/lightwave/sceneImporter.ts';
import { readWith } from '../../../support/importing.ts';
import { hasProgram } from '../../../support/programs.ts';
import { dollyShot } from '../../../support/shot.ts';
import { closeTo } from '../../../support/studio.ts';
import { assimpDump, assimpKeys, saved, stageOf } from './support.ts';

const ramp = (from, to, time) => from + ((to - from) * (time + 1)) / 3;

test('a shot reads back at its times, with its names, lens and light', async () => {
  const frameRate = { numerator: 30000, denominator: 1001 };
  const shot = dollyShot({
    names: ['A\nAddLight', '"Kamera ü" {', '(envelope)'],
    first: -10,
    last: 50,
    step: 3,
    frameRate,
  });
  const { data, notes } = await lightwaveSceneExporter.write(shot, 'lws');
  const { scene } = await readWith(lightwaveSceneImporter, saved({ 'a.lws': data }));
  expect(scene).toMatchObject({ frameRate, camera: 2, range: { start: (-10 * 1001) / 30000 } });
  expect(scene.items).toMatchObject([
    { name: 'A AddLight' },
    { name: '(envelope)' },
    { name: '"Kamera ü" {', parent: 0 },
  ]);
  expect(notes.join()).toMatch(/line breaks.*colour of its first frame/);
  const stage = stageOf(scene);
  for (const frame of shot.frames) {
    const at = (from, to) => ramp(from, to, (frame * 1001) / 30000);
    const values = (id) => [...stage.values(id, (frame * 1001) / 30000)];
    expect(values('2')).toEqual(
      closeTo([0, at(1, 2.5), 0, at(120, 270), at(-30, 60), at(15, -30), 1, 1, 1, at(2, 8), 0.015, at(2, 11), 4], 7),
    );
    expect([values('1')[9], values('1')[13]]).toEqual(closeTo([at(0.5, 2), at(20, 50)], 7));
  }
});

test.skipIf(!hasProgram('assimp'))('assimp reads the same motion', async () => {
  const shot = dollyShot();
  // It cannot read an animated cone.
  shot.nodes.pop();
  const dump = assimpDump(saved({ 'a.lws': (await lightwaveSceneExporter.write(shot, 'lws')).data }));
  const positions = assimpKeys(dump, 'Dolly', 'Position');
  expect(positions.length).toBeGreaterThan(20);
  for (const [frame, ...position] of positions)
    expect(position).toEqual(closeTo([ramp(-3, 3, frame / 24), 0, -ramp(-8, -2, frame / 24)], 4));
  // It appends keys of its own after the last frame's.
  const turns = assimpKeys(dump, 'Cam', 'Rotation').slice(0, 25);
  expect(turns).toHaveLength(25);
  for (const [frame, ...turn] of turns) {
    const [h, p, b] = [
      [120, 270],
      [-30, 60],
      [15, -30],
    ].map(([from, to]) => (ramp(from, to, frame / 24) * Math.PI) / 180);
    const expected = new Quaternion().setFromEuler(new Euler(-p, -h, b, 'YXZ'));
    expect(new Quaternion(...turn).normalize().angleTo(expected)).toBeLessThan(1e-4);
  }
});
