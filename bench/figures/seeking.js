import assert from 'node:assert/strict';
import { takeStage } from '../../core/take/takeStage.ts';
import { handheld, inTurns, median, seeded, times } from '../support/numbers.js';
import { openProject, recordProject } from '../support/projects.js';
import { atMost, row } from '../support/report.js';

const SEEKS = 500;
const RATE = 240;

export async function measure({ folder, closers }) {
  const seekers = [];
  for (const seconds of [3600, 360]) {
    const path = await recordProject(folder, `${seconds} s`, { seconds, rate: RATE });
    const { store, project } = await openProject(closers, path);
    const stage = takeStage(project, store);
    const [camera] = Object.keys(project.items);
    const random = seeded(1);
    const pose = new Float64Array(6);
    const seek = () => {
      // After its last sample a take holds still, where the move does not.
      const time = random() * (seconds - 1 / RATE);
      const started = performance.now();
      const found = stage.values(camera, time)[0];
      const ms = performance.now() - started;
      assert(Math.abs(found - handheld(pose, time)[0]) < 1e-4, 'A seek found the wrong pose.');
      return ms;
    };
    // Each seek is timed alone, or a collection of garbage would count against whichever take it fell on.
    seekers.push(() => median(times(SEEKS, seek)));
  }
  const [long, short] = await inTurns(15, seekers);
  return [row("Seeking in an hour's take", 'ms', long, { peer: short, against: 'six minutes', goal: atMost(2) })];
}
