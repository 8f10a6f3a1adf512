import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CAMERA, recordProject, TRAIT } from '../support/projects.js';
import { row, under } from '../support/report.js';
import { addProps, goLive, PROP, writeMotionCapture, writeSet } from '../support/stage.js';
import { openWindow, serve } from '../support/studio.js';

/** At 30 frames a second, just within the 100,000 frames that a bake may have. */
const TAKE_SECONDS = 3333;
const SET_OBJECTS = 5000;
const GOAL = under(50);

export async function measure({ folder, closers }) {
  const path = await recordProject(folder, 'Long take', { seconds: TAKE_SECONDS, rate: 60 });
  const [dance, set] = [writeMotionCapture(folder), writeSet(folder, SET_OBJECTS)];
  const engine = await serve(closers, folder, path);
  await goLive(engine, CAMERA);
  const { run } = await openWindow(closers, engine);
  const takes = () => run('ListTakes', TRAIT);

  const stalls = [];
  async function during(label, work) {
    await engine.longestTurn();
    await work();
    // Saving and telling the window are over by now, but not the collecting of their garbage.
    await sleep(500);
    stalls.push({ label, ...(await engine.longestTurn()) });
  }

  await during('baking 100,000 frames', async () => {
    assert((await run('BakeTake', TRAIT, 1)) >= 6 * 30 * TAKE_SECONDS, 'The bake lacks keys.');
  });
  await during('a punch-in on a take of 55 minutes', async () => {
    await run('PunchOptions', 0.5, 0.25);
    await run('PunchIn', 50_000, 50_030);
    const joined = async () => (await takes()).filter(({ samples }) => samples > 59 * TAKE_SECONDS).length > 1;
    for (let tries = 0; !(await joined()); tries++, await sleep(100))
      assert(tries < 600, 'The punch-in was not joined.');
  });
  await during(`importing a BVH of ${Math.round(statSync(dance).size / 1e6)} MB`, async () => {
    assert((await run('Import', dance)).items.length >= 60, 'Joints are missing.');
  });
  await during('Undo and Redo of that', () => run('Undo').then(() => run('Redo')));
  await during(`importing ${SET_OBJECTS.toLocaleString('en')} objects`, async () => {
    assert((await run('Import', set)).items.length >= SET_OBJECTS, 'Objects are missing.');
  });
  await addProps(engine, 15_000);
  await during('cloning 1,000 among 20,000', async () => {
    for (let round = 0; round < 3; round++) await run('Clone', 1000, PROP);
  });
  await during('a window connecting to all that', () => openWindow(closers, engine));
  await during('Save As in mid-take', async () => {
    await run('RecordTake');
    await sleep(500);
    await run('SaveSceneAs', join(folder, 'Moved.backlot'));
    assert((await run('GetStudio')).recording, 'The take did not go on.');
    await run('Pause');
  });

  const [slowest] = stalls.toSorted((a, b) => b.elapsedMs - a.elapsedMs);
  return [
    ...stalls.map(({ label, processorMs }) => row(`Longest stall: ${label}`, 'ms', processorMs, { goal: GOAL })),
    row(`Longest stall by the clock (${slowest.label})`, 'ms', slowest.elapsedMs, { goal: GOAL }),
  ];
}
