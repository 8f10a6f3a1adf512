import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addItem } from '../../../../core/project/build.ts';
import { emptyProject } from '../../../../core/project/project.ts';
import { columnsOf, hpbMatrix, moving, product, scaling, turn } from '../../../support/matrices.ts';
import { startRig } from '../../../support/rig.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';

async function exported(studio, ...item) {
  const { path, notes } = await studio.run('Export', join(studio.folder, 'shot.CHAN'), ...item);
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  return { notes, rows: lines.map((line) => line.split(/\s+/).map(Number)) };
}

test('a take under a turning, scaled parent is written in world space, at 23.976 from a negative frame', async () => {
  const project = emptyProject();
  const keys = [0, 1].map((time) => ({ time, value: 100 * time, span: 'linear' }));
  addItem(project, 'null', 'Crane', { envelopes: { 'Rotation.H': { keys, before: 'linear', after: 'linear' } } });
  const studio = await startStudio({ project });
  const wand = await studio.addDevice('Wand');
  await studio.type(`Position 1 2 3 Crane\nScale 2 2 2 Crane\nSetChannel Rotation.P 25 Crane
    AddCamera Cam\nParentItem Crane\nApplyPreset "Handheld Camera" Cam Wand
    AddTrait Cam FocalLength\nLinkTrack Wand Fader Cam.FocalLength Value
    FramesPerSecond 23.976\nFirstFrame -12\nLastFrame 36\nRecordTake`);
  const first = (-12 * 1001) / 24_000;
  const pose = (t) => ({
    XYZ: [Math.sin(t), t, 1 - t * t],
    HPB: [40 * t, 30 * Math.cos(t), -20 * t],
    Fader: 35 + 9 * t,
  });
  wand.perform(2.1, 96_000 / 1001, (elapsed) => pose(first + elapsed));
  await studio.run('Live', 'off');

  const { rows, notes } = await exported(studio);
  expect(rows.map(([frame]) => frame)).toEqual(Array.from({ length: 49 }, (_, n) => n - 12));
  expect(notes.join()).toContain('ZXY at 23.976 fps');
  const mirror = scaling([1, 1, -1]);
  // The first and last frames lie on the take's ends, where a sample may fall on either side.
  for (const [frame, x, y, z, rx, ry, rz, vfov] of rows.slice(1, -1)) {
    const time = (frame * 1001) / 24_000;
    const { XYZ, HPB, Fader } = pose(time);
    const crane = product(moving([1, 2, 3]), hpbMatrix([100 * time, 25, 0]));
    const wanted = product(mirror, crane, moving(XYZ.map((part) => 2 * part)), hpbMatrix(HPB), mirror);
    const written = product(moving([x, y, z]), turn('y', ry), turn('x', rx), turn('z', rz));
    expect(columnsOf(written)).toEqual(closeTo(columnsOf(wanted), 5));
    expect(vfov).toBeCloseTo((2 * Math.atan(7.5 / Fader) * 180) / Math.PI, 5);
  }
});

test('angles are unwrapped over whole turns', async () => {
  const rig = await startRig();
  await rig.run('RecordTake');
  rig.wand.perform(2.1, 100, (time) => ({ HPB: [((400 * time + 180) % 360) - 180, 0, 0] }));
  const rows = (await exported(rig)).rows.slice(0, -1);
  expect(rows.map((row) => row[5])).toEqual(
    closeTo(
      rows.map(([frame]) => (-400 * frame) / 30),
      3,
    ),
  );
  expect(rows[0][7]).toBeCloseTo(34.708, 3);
});

test('another item has no vfov, and the lack of a take is noted', async () => {
  const studio = await startStudio();
  await studio.type('AddNull Prop\nPosition 1 2 3\nRotation 10 20 30');
  const { rows, notes } = await exported(studio, 'prop');
  expect(rows[0]).toEqual([0, 1, 2, -3, -20, -10, 30]);
  expect(notes[0]).toContain('No take is chosen');
});

test('a failed export leaves the file that was there', async () => {
  const studio = await startStudio();
  writeFileSync(join(studio.folder, 'shot.CHAN'), 'earlier');
  await expect(exported(studio)).rejects.toThrow('The project has no camera');
  await expect(exported(studio, 'Nobody')).rejects.toThrow('no item named "Nobody"');
  expect(readFileSync(join(studio.folder, 'shot.CHAN'), 'utf8')).toBe('earlier');
});
