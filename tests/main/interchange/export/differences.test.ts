import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../../../support/cli.ts';
import { startRig, TRAIT } from '../../../support/rig.ts';

async function startExporting() {
  const rig = await startRig();
  const path = join(rig.folder, 'out.chan');
  return {
    ...rig,
    /** The one file, which the preview must have described alike. */
    async exported(options = {}) {
      const [planned] = await rig.run('PreviewExport', path, options);
      const { files, notes } = await rig.run('ExportWith', path, options);
      expect(planned).toMatchObject(files[0]);
      expect(notes.slice(0, planned.warnings.length)).toEqual(planned.warnings);
      const rows = readFileSync(path, 'utf8').trim().split('\n');
      return { ...files[0], rows: rows.map((row) => row.split(/\s+/).map(Number)) };
    },
    async mark(fields) {
      const { session } = rig.engine.workspace;
      await session.settled();
      session.document.amend(({ takes }) => Object.assign(Object.values(takes)[0], fields));
    },
  };
}

const about = (...remarks) => remarks.map((remark) => `Take 1 / A / 1 (${TRAIT}) ${remark}.`);

test('a range that cuts or pads a take says so, in the frames of the file', async () => {
  const { recordRamp, exported, run } = await startExporting();
  await recordRamp();
  expect(await exported()).toMatchObject({ differences: [], warnings: [] });
  await run('FramesPerSecond', '75');
  expect(await exported()).toMatchObject({
    differences: [{ trait: TRAIT, number: 1, cut: { before: 0, after: expect.closeTo(1.2) }, padded: [] }],
    warnings: about('is cut to 0.8 s of its 2 s: the range leaves out 1.2 s after frame 60'),
  });
  expect((await exported({ rate: '10', range: { first: 5, last: 26 }, step: 2 })).warnings).toEqual(
    about(
      'is cut to 1.5 s of its 2 s: the range leaves out 0.5 s before frame 5',
      'ends early: its last pose is held in frames 21 to 25',
    ),
  );
  expect((await exported({ range: { first: -1, last: 150 } })).warnings).toEqual(
    about('starts late: its first pose is held in frame -1'),
  );
  // 2 s are 47.95 frames.
  expect(await exported({ range: 'take', rate: '23.976' })).toMatchObject({
    differences: [{ padded: [[48, 48]] }],
    warnings: [],
  });
});

test('every frame that a blind sample has a part in is named', async () => {
  const { run, wand, exported } = await startExporting();
  wand.send({ XYZ: [0, 0, 0] });
  await run('RecordTake');
  wand.perform(2.1, 20, (time) => {
    const blind = time > 0.49 && time < 0.71;
    wand.port().setHealth({ level: 'ok', status: 'tracking', blind });
    return { XYZ: [blind ? 9 : time, 0, 0] };
  });
  const { rows, differences, warnings } = await exported({ rate: '100' });
  const wrong = rows
    .slice(0, 190)
    .filter(([frame, x]) => Math.abs(x - frame / 100) > 1e-4)
    .map(([frame]) => frame);
  expect([wrong[0], wrong.at(-1)]).toEqual([46, 74]);
  // The gap ends on the sample at 0.75 s, which the frames up to the next are blended from.
  expect(differences[0].gaps).toEqual([[46, 79]]);
  expect(warnings).toEqual(about('has 1 gap, where a device gave nothing usable: frames 46 to 79'));
});

test('fills and recovery are told, and a long list is whole in the data', async () => {
  const { recordRamp, exported, mark } = await startExporting();
  await recordRamp();
  const gaps = Array.from({ length: 9 }, (_, index) => [index / 5, index / 5 + 1 / 30]);
  await mark({ gaps, filled: [[1.8, 2]], recovered: true });
  const { differences, warnings } = await exported();
  expect(differences[0].gaps).toEqual(gaps.map((_, index) => [6 * index, 6 * index + 1]));
  expect(warnings).toEqual(
    about(
      'has 9 gaps, where a device gave nothing usable: frames 0 to 1, 6 to 7, 12 to 13, 18 to 19, 24 to 25 and 4 more',
      'is filled in, not performed, in frames 54 to 60',
      'was recovered from a recording that never finished, so its end may be missing',
    ),
  );
});

test('the stub of a looped recording points to the full pass', async () => {
  const { type, wand, exported } = await startExporting();
  await type('Record on\nPlayForward');
  wand.perform(2.3, 60, (time) => ({ XYZ: [time, 0, 0] }));
  await type('Pause');
  expect((await exported({ passes: [2] })).warnings).toEqual([
    `Take 1 / A / 2 (${TRAIT}) is a stub of 0.3 s, while take 1 / A / 1 runs for 2 s.`,
    `Take 1 / A / 2 (${TRAIT}) ends early: its last pose is held in frames 10 to 60.`,
  ]);
  expect((await exported({ passes: [1] })).warnings).toEqual([]);
});

test('parents and targets count, and other items only for the whole stage', async () => {
  const { type, run, recordRamp, exported } = await startExporting();
  for (const name of ['Crane', 'Actor', 'Cart', 'Extra'])
    await type(`AddNull ${name}\nAddTrait ${name} Motion\nLinkTrack Wand XYZ ItemMotion:${name} Position`);
  await type('SelectItem Actor\nParentItem Cart\nSelectItem Cam\nParentItem Crane\nTargetItem Actor');
  await recordRamp();
  const range = { first: 0, last: 30 };
  const { differences, warnings } = await exported({ range });
  expect(differences.map(({ trait }) => trait.split(':')[1])).toEqual(['Cam', 'Crane', 'Actor', 'Cart']);
  expect(warnings).toHaveLength(1);
  expect((await run('CheckExport', { range }))[0].differences).toHaveLength(5);
});

test('a take that no device drove is called empty', async () => {
  const { run, clock, exported } = await startExporting();
  await run('RecordTake');
  clock.advance(2.1);
  expect((await exported()).warnings).toEqual([expect.stringContaining('holds no motion')]);
});

test('the command line tells it, even for a script that ignores the result', async () => {
  const { recordRamp, run, engine, folder, path } = await startExporting();
  await recordRamp();
  await run('LastFrame', 30);
  await engine.close();
  writeFileSync(join(folder, 'out.js'), 'command("Export", "out.chan");');
  const backlot = (...args) => runCli([...args, '--config-dir', join(folder, 'other')], { cwd: folder });
  const [warning] = about('is cut to 1 s of its 2 s: the range leaves out 1 s after frame 30');
  expect((await backlot('export', path, 'out.chan')).stdout).toContain(warning);
  expect(await backlot('run', 'out.js', path)).toMatchObject({ code: 0, stderr: `${warning}\n` });
});
