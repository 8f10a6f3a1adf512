import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { startStudio } from '../../support/studio.ts';

const printed = ({ engine }) => engine.workspace.journal.entries.map(({ text }) => text);

test('toggle-helpers hides and shows nulls and motion paths, and nothing else', async () => {
  const { type, engine } = await startStudio();
  const shown = () => {
    const { items, switches } = engine.workspace.session.project;
    const visible = Object.values(items).filter((item) => item.visible);
    return [switches.showMotionPaths, ...visible.map(({ name }) => name).sort()];
  };
  await type('AddNull A\nAddNull B\nAddMesh box Box\nRunScript toggle-helpers');
  expect(shown()).toEqual([false, 'Box']);
  await type('RunScript toggle-helpers.js');
  expect(shown()).toEqual([true, 'A', 'B', 'Box']);
});

test('outline prints the tree', async () => {
  const studio = await startStudio();
  await studio.type('AddNull Rig\nAddCamera Cam\nParentItem Rig\nRunScript outline');
  expect(printed(studio)).toEqual(['Rig (null)', '  Cam (camera)']);
});

test('next-shot counts by scene', async () => {
  const studio = await startStudio();
  await studio.type('RunScript next-shot 4A\nRunScript next-shot 5\nRunScript next-shot 4A\nRunScript next-shot');
  expect(printed(studio).at(-1)).toBe('Scene 4A, shot 3');
});

test('mark-position leaves numbered nulls at the tracker', async () => {
  const { type, addDevice } = await startStudio();
  (await addDevice('Wand')).send({ XYZ: [1, 2, 0.5] });
  await type('RunScript mark-position Wand\nRunScript mark-position Wand');
  expect(await type('GetItem "Mark 2"')).toMatchObject({ position: [1, 2, 0.5] });
  await expect(type('RunScript mark-position Wand Fader')).rejects.toThrow(
    'mark-position.js, line 5: Wand has sent no',
  );
});

test('timed-take records for the time given', async () => {
  const { type, run, clock, addDevice } = await startStudio();
  const wand = await addDevice('Wand');
  const trait = await type('AddNull N\nAddTrait N Motion');
  await run('LinkTrack', 'Wand', 'XYZ', trait, 'Position');
  await run('SetTrait', trait, 'rec', 'on');
  const after = vi.spyOn(clock, 'after');
  const ended = type('RunScript timed-take 1.5');
  await vi.waitFor(() => expect(after).toHaveBeenCalledWith(1.5, expect.anything()), 20_000);
  wand.perform(1.5, 60, (time) => ({ XYZ: [time, 0, 0] }));
  await ended;
  expect(await run('ListTakes', trait)).toMatchObject([{ seconds: 1.5 }]);
  expect(await run('GetStudio')).toMatchObject({ playing: false, record: false });
});

test('backlot.d.ts declares what a script finds', async () => {
  const { run } = await startStudio();
  const types = readFileSync(new URL('../../../examples/scripts/backlot.d.ts', import.meta.url), 'utf8');
  const declared = [...types.matchAll(/^declare \w+ (\w+)/gm)].map((match) => match[1]);
  expect(await run('RunScriptText', 'Object.keys(globalThis).sort()')).toEqual([...declared, 'console'].sort());
});
