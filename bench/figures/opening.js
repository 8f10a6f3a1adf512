import assert from 'node:assert/strict';
import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { newId } from '../../core/project/project.ts';
import { batchWriter, emptyBatch } from '../../main/store/batch.ts';
import { closing } from '../../main/store/projectFile.ts';
import { newRecordingId } from '../../main/studio/takes.ts';
import { elapsedMs, inTurns } from '../support/numbers.js';
import { openProject, recordProject, TRAIT } from '../support/projects.js';
import { atMost, row } from '../support/report.js';
import { serve } from '../support/studio.js';

/** Fills a project with copies of its one take, each with samples and raw tracks of its own. */
function repeatTake(path, { store, project }, count) {
  const [take] = Object.values(project.takes);
  const [values, inputs] = [take.recording, take.inputs].map((id) => store.chunksFrom(id, -Infinity, Infinity));
  using db = closing(new Sqlite(path));
  const write = batchWriter(db);
  db.transaction(() => {
    for (let number = 2; number <= count; number++) {
      const value = { ...take, id: newId(), number, recording: newRecordingId(), inputs: newRecordingId() };
      const chunks = [
        ...values.map((chunk) => ({ ...chunk, recording: value.recording })),
        ...inputs.map((chunk) => ({ ...chunk, recording: value.inputs })),
      ];
      write({ ...emptyBatch(), chunks, changes: [{ part: 'takes', id: value.id, value }] });
    }
  })();
}

export async function measure({ folder, closers }) {
  const seed = await recordProject(folder, 'One take', { seconds: 10, rate: 60 });
  const projects = [1000, 100].map((count) => ({ count, path: join(folder, `${count} takes.backlot`) }));
  for (const { path } of projects) copyFileSync(seed, path);
  const source = await openProject(closers, seed);
  for (const { path, count } of projects) repeatTake(path, source, count);
  const megabytes = Math.round(statSync(projects[0].path).size / 1e6);

  const empty = join(folder, 'Empty.backlot');
  const { run } = await serve(closers, folder, empty);
  const opener =
    ({ path, count }) =>
    async () => {
      const ms = await elapsedMs(() => run('LoadScene', path));
      assert.equal((await run('ListTakes', TRAIT)).length, count, 'The project opened with takes missing.');
      // Listing waits for the backup that opening starts, which would otherwise run into the next measurement.
      await run('ListBackups');
      await run('LoadScene', empty);
      await run('ListBackups');
      return ms;
    };
  const [large, small] = await inTurns(9, projects.map(opener));
  return [
    row(`Opening 1,000 takes (${megabytes} MB)`, 'ms', large, { peer: small, against: '100 takes', goal: atMost(2) }),
  ];
}
