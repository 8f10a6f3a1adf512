import { expect, test } from 'vitest';
import { phoneSlate } from '../../../../core/phone/slate.ts';
import { passLabel } from '../../../../core/project/passes.ts';
import { howMade } from '../../../../core/project/passNames.ts';
import { traitName } from '../../../../core/project/traits.ts';
import { entriesOf, listTakes } from '../../../../renderer/panels/takes/rows.ts';
import { takeBarOf } from '../../../../renderer/panels/timeline/takeBar.ts';
import { startStudio } from '../../../support/studio.ts';

const [MOTION, FOCUS] = ['ItemMotion:Cam', 'Cam.FocalDistance'];

/** Two takes of two traits, a second each. */
async function shoot() {
  const studio = await startStudio();
  const rig = await studio.addDevice('Rig');
  await studio.type(`AddCamera Cam\nAddTrait Cam Motion\nAddTrait Cam FocalDistance\nLastFrame 30`);
  await studio.type(`LinkTrack Rig XYZ ${MOTION} Position\nLinkTrack Rig Fader ${FOCUS} Value`);
  for (const speed of [1, 2]) {
    await studio.run('RecordTake');
    rig.perform(1.1, 60, (time) => ({ XYZ: [speed * time, 0, 0], Fader: time / 2 }));
  }
  const project = () => studio.engine.workspace.session.project;
  const rows = (filter = {}, opened = []) =>
    entriesOf(project(), listTakes(project(), { query: '', ...filter }), opened).map(({ level, pass, take }) =>
      pass
        ? `${level} ${passLabel(pass)} ${howMade(project(), pass)}`.trim()
        : `${level} ${traitName(project(), project().traits[take.trait])} #${take.number}`,
    );
  return { ...studio, project, rows };
}

test('takes are listed newest first, over their traits and versions, with empty takes among them', async () => {
  const { type, run, rows, clock } = await shoot();
  await type(`ChoosePass 1\nSmoothTake ${MOTION} 0.2\nTrimTake ${MOTION} 3 27\nLabelTake ${FOCUS} 2 note soft`);
  expect(rows()).toEqual(['1 2', '1 1', '2 1.1 Smoothed, trimmed']);
  const [first] = await run('ListPasses');
  expect(rows({ query: 'take:1.1' }, [first.versions[0].id])).toEqual([
    ...['1 1', '2 1.1 Smoothed, trimmed'],
    ...[`3 ${MOTION} #3`, `3 ${FOCUS} #1`],
  ]);
  expect(rows({ query: 'soft' })).toEqual(['1 2']);
  clock.advance(1);
  await run('AddTake', FOCUS);
  expect(rows()[0]).toBe(`1 ${FOCUS} #3`);
});

test('the timeline and the phone name the chosen take, a mix and the take being recorded', async () => {
  const { type, project } = await shoot();
  const said = () => ({ bar: takeBarOf(project()).text, ...phoneSlate(project()) });
  const slate = 'Scene 1 · Shot A · Next take 3';
  await type(`RatePass 4\nFillTakeGaps ${MOTION} 10 20`);
  expect(said()).toEqual({ bar: 'Take 1 / A / 2.1 · 1 filled', slate, chosen: 'Take 2.1', stars: 4 });
  await type(`ChooseTake ${MOTION} 1`);
  expect(said()).toEqual({ bar: 'Mixed: 1 + 2', slate, chosen: 'Mixed: 1 + 2', stars: null });
  await type('Slate 7 B\nChoosePass 1/A/1');
  expect(said()).toMatchObject({ slate: 'Scene 7 · Shot B · Next take 1', chosen: 'Take 1 / A / 1' });
  await type('RecordTake');
  expect(said()).toMatchObject({ bar: 'Take 7 / B / 1', slate: 'Scene 7 · Shot B · Take 1' });
});

test('ResolvePass solves all traits into one version, as one step of Undo', async () => {
  const { type, run, rows } = await shoot();
  await type(`ChoosePass 1\nSlipTake ${MOTION} 3\nChoosePass 2`);
  await type(`LinkTrack Rig XYZ ${MOTION} Scale`);
  expect(await run('ResolvePass', '1.1')).toMatchObject({ slate: '1 / A / 1.2', notes: [] });
  expect(rows()).toEqual(['1 2', '1 1', '2 1.1 Slipped', '2 1.2 Solved again, slipped']);
  const { channels } = await run('GetCurves', MOTION, 18, 18, 1);
  expect([channels['Position.X'].min[0], channels['Scale.X'].min[0]]).toEqual([
    expect.closeTo(0.5),
    expect.closeTo(0.5),
  ]);
  await run('Undo');
  expect(await run('ListPasses')).toMatchObject([{ versions: [{ label: '1.1' }] }, { chosen: true }]);

  await type(`SetTrait ${FOCUS} lock on`);
  expect((await run('ResolvePass')).notes).toEqual([`${FOCUS} is locked, and stays as it was.`]);
  await type(`SetTrait ${MOTION} lock on`);
  await expect(run('ResolvePass')).rejects.toThrow(`cannot be solved again: ${MOTION} is locked`);
});
