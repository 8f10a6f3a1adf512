import assert from 'node:assert/strict';
import { join } from 'node:path';
import { readRecording } from '../../core/take/takeReader.ts';
import { elapsedMs, inTurns } from '../support/numbers.js';
import { CAMERA, openProject, recordProject, TRAIT } from '../support/projects.js';
import { atLeast, atMost, row } from '../support/report.js';
import { serve } from '../support/studio.js';

const SHORT = 60;
const LONG = 10 * SHORT;
/** Ten times, and a fifth for noise. */
const LINEAR = atMost(12);

function checkIdentical({ store, project }) {
  const [recorded, ...solved] = Object.values(project.takes).map(({ recording }) => {
    const { rows, count, stride } = readRecording(store, recording, 9);
    return Buffer.from(rows.buffer, 0, count * stride * 8);
  });
  assert(solved.length > 0 && solved.every((bytes) => bytes.equals(recorded)), 'A take solved again differs.');
}

export async function measure({ folder, closers }) {
  const shots = [];
  for (const seconds of [SHORT, LONG]) {
    const path = await recordProject(folder, `${seconds} s`, { seconds, rate: 240, preset: 'Handheld Camera' });
    shots.push({ seconds, path, ...(await serve(closers, join(folder, `${seconds}`), path)) });
  }
  const timeEach = (rounds, work) =>
    inTurns(
      rounds,
      shots.map((shot) => () => elapsedMs(() => work(shot))),
    );
  const speedOf = ([short, long]) => 1000 * Math.min(SHORT / short, LONG / long);
  const rows = (label, [short, long]) => [
    row(label, 'times real time', speedOf([short, long]), { goal: atLeast(100) }),
    row(`${label}, ten minutes`, 'ms', long, { peer: short, against: 'one minute', goal: LINEAR }),
  ];

  const solving = await timeEach(3, ({ run }) => run('ResolveTake', TRAIT, 1));
  const exports = [];
  for (const {
    extensions: [extension],
  } of await shots[0].run('ListExportFormats')) {
    const ms = await timeEach(3, async ({ run, seconds }) => {
      const { frames } = await run('Export', join(folder, `${seconds}.${extension}`), CAMERA);
      assert.equal(frames, 30 * seconds + 1, `The .${extension} file lacks frames.`);
    });
    exports.push({ extension, ms });
  }
  for (const { stop, path } of shots) {
    await stop();
    checkIdentical(await openProject(closers, path));
  }
  const [slowest] = exports.toSorted((a, b) => speedOf(a.ms) - speedOf(b.ms));
  const [steepest] = exports.toSorted((a, b) => b.ms[1] / b.ms[0] - a.ms[1] / a.ms[0]);
  return [
    ...rows('Re-solving', solving),
    rows(`Exporting .${slowest.extension}, the slowest of ${exports.length} formats`, slowest.ms)[0],
    rows(`Exporting .${steepest.extension}, the least linear`, steepest.ms)[1],
  ];
}
