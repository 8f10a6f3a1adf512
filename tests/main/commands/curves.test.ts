import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FBXLoader } from 'three/addons/loaders/FBXLoader.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { playedX, startRig, storedRows, TRAIT } from '../../support/rig.ts';

async function ramp() {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.engine.workspace.session.settled();
  return rig;
}

test('edits share one copy, play at once and undo one by one, and the source never changes', async () => {
  const rig = await ramp();
  const source = storedRows(rig);
  expect(await rig.run('TrimTake', TRAIT, 15, 45)).toBe(2);
  expect(await playedX(rig, 0)).toBeCloseTo(10.5);
  expect(await rig.run('SlipTake', TRAIT, -15)).toBe(2);
  expect(await playedX(rig, 15)).toBeCloseTo(11);
  expect(await rig.run('RetimeTake', TRAIT, 0.5)).toBe(2);
  expect(await playedX(rig, 15)).toBeCloseTo(10.75);
  await rig.run('Undo');
  expect(await playedX(rig, 15)).toBeCloseTo(11);
  await rig.run('LockTake', TRAIT, 2, 'on');
  expect(await rig.run('MoveTakeKey', TRAIT, 'position.x', 15, 3, 5, 18)).toBe(3);
  const reopened = await rig.reopen();
  expect(await playedX(reopened, 18)).toBeCloseTo(3);
  expect(storedRows(reopened)).toEqual(source);
});

test('marked gaps move with the take, and filling marks them as filled instead', async () => {
  const rig = await ramp();
  const { session } = rig.engine.workspace;
  const gaps = () => Object.values(session.project.takes).map((take) => take.gaps);
  session.document.amend((draft) => void (Object.values(draft.takes)[0].gaps = [[0.5, 1]]));
  await rig.run('SlipTake', TRAIT, 30);
  expect(gaps()).toEqual([[[0.5, 1]], [[1.5, 2]]]);
  await rig.run('FillTakeGaps', TRAIT);
  expect(gaps()).toEqual([[[0.5, 1]], []]);
  await rig.run('RetimeTake', TRAIT, 2);
  expect((await rig.takes()).map(({ filled }) => filled)).toEqual([[], [[1.25, 1.5]]]);
});

test('every sample keeps its timecode through a trim and a slip', async () => {
  const rig = await ramp();
  const { session } = rig.engine.workspace;
  const counts = () => Object.values(session.project.takes).map((take) => take.timecode.count);
  const [first] = counts();
  await rig.run('TrimTake', TRAIT, 15, 45);
  await rig.run('SlipTake', TRAIT, 100);
  expect(counts()).toEqual([first, first + 15]);
});

test.each([
  ['TrimTake % 70 90', /runs from 0 to 60/],
  ['SmoothTake % 0.2 0 30 Zoom', /recorded channel/],
  ['FillTakeGaps %', /no marked gaps/],
  ['MoveTakeKey % Position.X 61 0', /within the take/],
])('%s is refused and makes no take', async (line, message) => {
  const rig = await ramp();
  await expect(rig.type(line.replace('%', TRAIT))).rejects.toThrow(message);
  expect(await rig.takes()).toHaveLength(1);
});

test('curves give the limits of each column, and the preview follows the graph', async () => {
  const rig = await ramp();
  const curves = await rig.run('GetCurves', TRAIT, -45, 45, 3);
  expect(curves.channels['Position.X']).toEqual({ min: [null, 10, 10.5], max: [null, 10.5, 11.5] });
  expect(await rig.run('GetResolvedCurves', TRAIT, -45, 45, 3)).toEqual(curves);
  await rig.run('LinkTrack', 'Wand', 'XYZ', TRAIT, 'Scale');
  const { channels } = await rig.run('GetResolvedCurves', TRAIT, -45, 45, 3);
  expect(channels['Scale.X']).toEqual(curves.channels['Position.X']);
  expect(await rig.takes()).toHaveLength(1);
});

test('a steady move bakes and exports as two keys', async () => {
  const rig = await ramp();
  await rig.run('LastFrame', 45);
  await rig.run('TrimTake', TRAIT, 0, 45);
  for (const name of ['a.gltf', 'a.lws', 'a.fbx'])
    await rig.run('ExportWith', join(rig.folder, name), { reduce: { millimetres: 0.5, degrees: 0.05 } });
  await runCli(['export', rig.path, join(rig.folder, 'a.usda'), '--reduce', '0.5,0.05']);
  const text = (name) => readFileSync(join(rig.folder, name), 'utf8');
  expect(JSON.parse(text('a.gltf')).accessors.map(({ count }) => count)).toEqual([2, 2]);
  expect(text('a.lws')).toMatch(/Envelope\s+2\s+Key 10 0 .*\s+Key 11.5 1.5 /);
  expect(text('a.usda')).toMatch(/translate.timeSamples = {\s+0: \(10, 0, 0\),\s+45: \(11.5, 0, 0\),\s+}/);
  vi.stubGlobal('window', { innerWidth: 16, innerHeight: 9 });
  onTestFinished(() => void vi.unstubAllGlobals());
  const [clip] = new FBXLoader().parse(new Uint8Array(readFileSync(join(rig.folder, 'a.fbx'))).buffer, '').animations;
  expect([...clip.tracks.find(({ name }) => name.endsWith('.position')).times]).toEqual([0, 1.5]);
  expect(await rig.run('BakeTake', TRAIT, 2, 0.5, 0.05)).toBe(2);
  await rig.run('StudioActive', 'off');
  expect(await playedX(rig, 30)).toBeCloseTo(11);
});

/** Two and a half minutes at 10 Hz in which X is the time. */
async function longRamp() {
  const rig = await startRig();
  await rig.type('LastFrame 4500\nRecordTake');
  rig.wand.perform(150.1, 10, (time) => ({ XYZ: [time, 0, 0] }));
  return { ...rig, jobs: () => rig.engine.workspace.jobs.list() };
}

test('edits and bakes of a long take are jobs, and apply in the order given', async () => {
  const rig = await longRamp();
  const source = storedRows(rig);
  const asked = [
    rig.run('SmoothTake', TRAIT, 0.5),
    rig.run('SlipTake', TRAIT, 30),
    rig.run('BakeTake', TRAIT, 2, 1, 1),
    rig.run('TrimTake', TRAIT, 330, 630),
    rig.run('RetimeTake', TRAIT, 2),
  ];
  expect(rig.jobs()).toMatchObject([{ label: 'Editing take 1' }]);
  expect(await Promise.all(asked)).toEqual([2, 2, expect.any(Number), 2, 2]);
  expect(await playedX(rig, 360)).toBeCloseTo(12, 1);
  expect(storedRows(rig)).toEqual(source);
  await rig.run('SetTrait', TRAIT, 'active', 'off');
  expect(await playedX(rig, 3030)).toBeCloseTo(100, 1);
});

test.each([
  ['is cancelled', (rig) => rig.run('CancelJob', rig.jobs()[0].id), 'was cancelled'],
  ['loses its take', (rig) => rig.run('DeleteTake', TRAIT, 1), 'changed meanwhile'],
  ['is overtaken by a recording', (rig) => rig.run('RecordTake'), 'Recording began meanwhile'],
])('an edit of a long take that %s makes nothing', async (_, interrupt, cause) => {
  const rig = await longRamp();
  const refused = expect(rig.run('SmoothTake', TRAIT, 0.5)).rejects.toThrow(cause);
  await interrupt(rig);
  await refused;
  expect((await rig.takes()).filter(({ note }) => note.includes('Edited'))).toEqual([]);
});
