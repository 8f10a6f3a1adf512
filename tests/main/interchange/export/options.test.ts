import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../../support/cli.ts';
import { scratchFolder } from '../../../support/files.ts';
import { importedHere } from '../../../support/models.ts';
import { startRig, TRAIT } from '../../../support/rig.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';

function column(path, heading) {
  const [headings, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => Number(row[headings.indexOf(heading)]));
}

/** Take 1 runs from X = 10 and take 2 from X = 20, at 1 m/s. Each is also a performance. */
async function twoTakes() {
  const rig = await startRig();
  for (const [name, from] of [
    ['Wide', 10],
    ['Close', 20],
  ]) {
    await rig.recordRamp(from);
    await rig.run('SavePerformance', name);
  }
  const out = scratchFolder();
  return {
    ...rig,
    out,
    exported: (name, options) => rig.run('ExportWith', join(out, name), options),
    preview: (name, options) => rig.run('PreviewExport', join(out, name), options),
  };
}

test('a batch holds each take and performance, as the preview said', async () => {
  const { exported, preview } = await twoTakes();
  const options = { takes: [{ trait: TRAIT }], performances: 'all', range: 'take', step: 30, units: 'CM' };
  const planned = await preview('{item}_{take:2}_{last}.csv', options);
  const { files } = await exported('{item}_{take:2}_{last}.csv', options);
  expect(planned).toEqual(files.map((file) => ({ ...file, exists: false })));
  expect(files.map(({ path }) => basename(path))).toEqual(
    ['01', '02', 'Wide', 'Close'].map((take) => `Cam_${take}_60.csv`),
  );
  expect(files.map(({ path }) => column(path, 'Cam.Position.X')[1])).toEqual(closeTo([1100, 2100, 1100, 2100], 3));
});

test.each([
  ['23.976', 24_000, -12],
  ['29.97', 30_000, 7],
  ['59.94', 60_000, -1],
])('frames at %s fall on exact times', async (rate, numerator, first) => {
  const { exported } = await twoTakes();
  const { path } = await exported('a.csv', { rate, range: { first, last: 40 } });
  const frames = Array.from({ length: 41 - first }, (_, index) => first + index);
  const times = frames.map((frame) => (frame * 1001) / numerator);
  expect(column(path, 'Frame')).toEqual(frames);
  expect(column(path, 'Time')).toEqual(closeTo(times, 5));
  expect(column(path, 'Cam.Position.X')).toEqual(
    closeTo(
      times.map((time) => 20 + Math.max(0, time)),
      5,
    ),
  );
});

test.each([
  ['through ±180°', (time) => [170 + 20 * time, 10, -170 - 20 * time]],
  ['over straight up', (time) => [30, -80 - 10 * time, 5]],
  ['a hair beside straight up', (time) => [170 + 20 * time, -89.9, 0]],
  ['of 200° a frame', (time) => [6000 * time, 0, 0]],
])('a turn %s comes out as it was performed', async (_, anglesAt) => {
  const rig = await startRig();
  const sent = (time) => anglesAt(time).map((angle) => angle - 360 * Math.round(angle / 360));
  rig.wand.send({ HPB: sent(0) });
  await rig.run('RecordTake');
  rig.wand.perform(2.1, 240, (time) => ({ HPB: sent(time) }));
  const { path } = await rig.run('ExportWith', join(rig.folder, 'a.csv'), { range: { first: 0, last: 59 } });
  const wanted = column(path, 'Frame').map((frame) => anglesAt(frame / 30));
  [...'HPB'].forEach((axis, at) =>
    expect(column(path, `Cam.Rotation.${axis}`)).toEqual(
      closeTo(
        wanted.map((angles) => angles[at]),
        1,
      ),
    ),
  );
});

test('items come with their ancestors, or baked, or one a file', async () => {
  const { type, preview, exported } = await twoTakes();
  await type('AddNull Idle\nAddNull Crane\nPosition 0 5 0\nAddLight spot Key\nParentItem Crane\nPosition 0 1 0');
  const items = async (...request) => (await preview(...request)).map((file) => file.items);
  expect(await items('a.csv')).toEqual([['Cam', 'Crane', 'Key']]);
  expect(await items('a.csv', { items: ['key'] })).toEqual([['Crane', 'Key']]);
  expect(await items('a', { preset: 'Nuke', items: ['Key', 'Cam'] })).toEqual([['Key'], ['Cam']]);
  expect(column((await exported('a.csv')).path, 'Key.Position.Y')[0]).toBe(1);
  expect(column((await exported('a.csv', { preset: 'unreal' })).path, 'Key.Position.Y')[0]).toBe(600);
});

test('the takes of one pass give one file', async () => {
  const rig = await startRig();
  await rig.type('AddTrait Cam FocalLength\nLinkTrack Wand Fader Cam.FocalLength Value');
  await rig.recordRamp();
  await rig.recordRamp();
  const files = await rig.run('PreviewExport', join(rig.folder, 'a.csv'), { search: 'cam' });
  expect(await rig.run('FindTakes', 'cam')).toHaveLength(4);
  expect(files.map(({ path }) => basename(path))).toEqual(['a_1.csv', 'a_2.csv']);
});

test('a batch that fails or is cancelled leaves the folder as it was', async () => {
  const { exported, out, engine, run } = await twoTakes();
  writeFileSync(join(out, '1.csv'), 'earlier');
  mkdirSync(join(out, 'Wide.csv'));
  await expect(exported('{take}.csv', { search: '', performances: 'all' })).rejects.toThrow('Wide.csv: it is a folder');
  const cancelled = exported('{take}.csv', { search: '', range: { first: 0, last: 1_000_000 } });
  await expect.poll(() => engine.workspace.jobs.list()).toHaveLength(1);
  await run('CancelJob', engine.workspace.jobs.list()[0].id);
  await expect(cancelled).rejects.toThrow('cancelled');
  expect(readdirSync(out).sort()).toEqual(['1.csv', 'Wide.csv']);
  expect(readFileSync(join(out, '1.csv'), 'utf8')).toBe('earlier');
});

test('wrong options name their cause', async () => {
  const { preview } = await twoTakes();
  for (const [options, cause] of [
    [{ stepp: 2 }, 'stepp'],
    [{ step: 0 }, 'step'],
    [{ rate: 'fast' }, 'A frame rate is'],
    [{ range: { first: 5, last: 4 } }, 'comes before'],
    [{ range: { first: 0, last: 9_000_000 } }, 'at most'],
    [{ search: '*****' }, 'No recorded take matches'],
    [{ takes: [{ trait: TRAIT, number: 9 }] }, 'has no take 9'],
    [{ performances: ['Wid'] }, 'Did you mean "Wide"'],
  ])
    await expect(preview('a.csv', options)).rejects.toThrow(cause);
});

test('the subcommand takes the options as flags', async () => {
  const { path, out, engine } = await twoTakes();
  await engine.close();
  const flags = ['--take', `${TRAIT}:1`, '--range', '-25..25', '--step', '25', '--rate', '25', '--units', 'mm'];
  expect(await runCli(['export', path, '{take}.csv', ...flags], { cwd: out })).toMatchObject({ code: 0, stderr: '' });
  expect(column(join(out, '1.csv'), 'Cam.Position.X')).toEqual(closeTo([10_000, 10_000, 11_000], 2));
});

test('a glTF that starts late says so or starts at zero, and a lens shift is kept or named', async () => {
  const { run, type } = await startStudio();
  await type('AddCamera Cam\nSetProperty ShiftY 0.25\nCreateKey 0\nGoToFrame 1500\nPosition 1 0 0\nCreateKey');
  const path = join(scratchFolder(), 'a.');
  const late = { rate: 24, range: { first: 1001, last: 1002 } };
  const exported = async (extension, more) =>
    (await run('ExportWith', path + extension, { ...late, ...more })).notes.join(' ');
  const firstKey = () => JSON.parse(readFileSync(`${path}gltf`, 'utf8')).accessors[0].min[0];
  expect(await exported('gltf')).toContain('a lead of 42 s');
  expect(firstKey()).toBeCloseTo(1001 / 24);
  expect(await exported('gltf', { startAtZero: true })).not.toContain('lead');
  expect(firstKey()).toBe(0);
  const { items, range } = await importedHere(`${path}gltf`);
  expect([items[0].properties.ShiftY, range.start]).toEqual([0.25, 1001 / 24]);
  for (const extension of ['lws', 'chan'])
    expect(await exported(extension)).toContain('lens shift of "Cam" was left out');
});
