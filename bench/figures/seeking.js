import assert from 'node:assert/strict';
import { takeStage } from '../../core/take/takeStage.ts';
import { handheld, inTurns, processorMs, seeded } from '../support/numbers.js';
import { openProject, recordProject } from '../support/projects.js';
import { atMost, row } from '../support/report.js';

const SEEKS = 500;

export async function measure({ folder, closers }) {
  const seekers = [];
  for (const seconds of [3600, 360]) {
    const path = await recordProject(folder, `${seconds} s`, { seconds, rate: 240 });
    const { store, project } = await openProject(closers, path);
    const stage = takeStage(project, store);
    const [camera] = Object.keys(project.items);
    const random = seeded(1);
    const pose = new Float64Array(6);
    const seek = () => {
      for (let count = 0; count < SEEKS; count++) {
        const time = random() * seconds;
        const found = stage.values(camera, time)[0];
        assert(Math.abs(found - handheld(pose, time)[0]) < 1e-4, 'A seek found the wrong pose.');
      }
    };
    seekers.push(() => processorMs(seek) / SEEKS);
  }
  const [long, short] = await inTurns(7, seekers);
  return [row("Seeking in an hour's take", 'ms', long, { peer: short, against: 'six minutes', goal: atMost(2) })];
}
