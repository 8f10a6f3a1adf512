import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../support/numbers.js';
import { CAMERA } from '../support/projects.js';
import { atMost, row } from '../support/report.js';
import { addProps, goLive, PROP } from '../support/stage.js';
import { openWindow, serve } from '../support/studio.js';

const [LARGE, SMALL] = [20_000, 200];
const ROUNDS = 5;
const EDITS = 40;

/** Each gives a call from a number that never repeats. Undo comes last, and takes back the round's other edits. */
const KINDS = {
  'setting a position': (serial) => ['Position', serial, 1, 2, PROP],
  'adding an item': (serial) => ['AddNull', `Mark ${serial}`],
  cloning: () => ['Clone', 1, PROP],
  renaming: (serial) => ['Rename', `Name ${serial}`],
  Undo: () => ['Undo'],
};

/** Processor milliseconds of the engine's thread, and the seconds that they were spread over. */
async function spent(engine, work) {
  const before = await engine.usage();
  await work();
  const after = await engine.usage();
  return { ms: 1000 * (after.threadSeconds - before.threadSeconds), seconds: after.seconds - before.seconds };
}

async function startStage(closers, folder, count) {
  const engine = await serve(closers, join(folder, `${count}`), join(folder, `${count}.backlot`));
  await engine.run('AddCamera', CAMERA);
  await goLive(engine, CAMERA);
  await addProps(engine, count - 1);
  const window = await openWindow(closers, engine);
  let serial = 0;
  const costs = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, []]));
  async function round() {
    const idle = await spent(engine, () => sleep(500));
    for (const [kind, call] of Object.entries(KINDS)) {
      const count = kind === 'Undo' ? 4 * EDITS : EDITS;
      const { ms, seconds } = await spent(engine, async () => {
        for (let edit = 0; edit < count; edit++) await window.run(...call(++serial));
      });
      // The live camera's share would make the two stages look more alike than they are.
      costs[kind].push((ms - (idle.ms * seconds) / idle.seconds) / count);
    }
  }
  return { engine, window, count, costs, round };
}

export async function measure({ folder, closers }) {
  const stages = [await startStage(closers, folder, LARGE), await startStage(closers, folder, SMALL)];
  for (let round = 0; round < 2 * ROUNDS; round++) for (const stage of stages) await stage.round();
  for (const { engine, window, count } of stages) {
    assert.equal((await engine.run('ListItems')).length, count, 'Undo did not take every edit back.');
    assert(window.heard.changes >= 2 * ROUNDS * 8 * EDITS && window.heard.frame > 0, 'The window missed edits.');
  }
  // The first half of the rounds warms the engines up.
  const results = Object.keys(KINDS).map((kind) => {
    const [large, small] = stages.map(({ costs }) => median(costs[kind].slice(ROUNDS)));
    return { kind, large, small };
  });
  const [{ kind, large, small }] = results.sort((a, b) => b.large / b.small - a.large / a.small);
  const figure = `One edit among 20,000 items (${kind}, the worst of ${results.length})`;
  return [row(figure, 'ms', large, { peer: small, against: '200 items', goal: atMost(3) })];
}
