/** Whatever the index covers at a given moment, every reader must find every chunk, once and in order. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emptyProject } from '../../../core/project/project.ts';
import { ManualClock } from '../../../core/time/clock.ts';
import { maxUnindexedBytes } from '../../../main/store/laggingIndex.ts';
import { closing, createProjectFile } from '../../../main/store/projectFile.ts';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { ProjectStore } from '../../../main/store/projectStore.ts';
import { TRANSACTION_BYTES } from '../../../main/store/saveQueue.ts';
import { Writer } from '../../../main/store/writer.ts';
import { scratchFolder } from '../../support/files.ts';
import { playedX, startRig, storedRows, TRAIT } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

const RECORDINGS = [7, 3, 2 ** 46];
const MAX_UNINDEXED_BYTES = maxUnindexedBytes(RECORDINGS.length);
const chunkOf = (recording, start, bytes = 50) => ({
  recording,
  start,
  end: start + 0.5,
  samples: 2,
  data: Buffer.alloc(bytes, `${recording} at ${start};`),
});
const named = (chunks) => chunks.map(({ data }) => Buffer.from(data.subarray(0, 50)).toString());

function ask(path, query) {
  using db = closing(new Sqlite(path));
  return db.prepare(query).pluck().get();
}
const lag = (path) => ask(path, 'SELECT (SELECT count(*) FROM chunks) - (SELECT count(*) FROM chunk_index)');

async function newStore() {
  const path = join(scratchFolder(), 'test.backlot');
  await createProjectFile(path, emptyProject());
  const { store } = await ProjectStore.open(path, new ManualClock());
  onTestFinished(() => store.close());
  return store;
}

test('a read finds the same chunks whether they are indexed, only stored, or not yet saved', async () => {
  const store = await newStore();
  const bytes = Math.round(MAX_UNINDEXED_BYTES / RECORDINGS.length / 7.5);
  const query = fc.tuple(
    fc.constantFrom(...RECORDINGS),
    fc.integer({ min: -2, max: 44 }),
    fc.constantFrom(1, 2, 5, 99),
  );
  const lags = new Set();
  for (let batch = 0; batch < 20; batch++) {
    const check = (source) => {
      for (const [recording, half, limit] of fc.sample(query, { numRuns: 6, seed: batch })) {
        const first = Math.min(batch, Math.max(0, Math.floor(half / 2)));
        const count = Math.min(limit, batch + 1 - first);
        const expected = Array.from({ length: count }, (_, index) => chunkOf(recording, first + index));
        expect(named(source.chunksFrom(recording, half / 2, limit))).toEqual(named(expected));
      }
    };
    store.save({ chunks: RECORDINGS.map((recording) => chunkOf(recording, batch, bytes)) });
    check(store);
    await store.saved();
    check(store);
    using snapshot = openSnapshot(store.path);
    check(snapshot.chunks);
    expect(snapshot.chunks.extent(7)).toEqual({ start: 0, end: batch + 0.5, samples: 2 * (batch + 1) });
    lags.add(lag(store.path));
  }
  expect(Math.max(...lags)).toBeGreaterThan(2 * RECORDINGS.length);
  expect(Math.max(...lags)).toBeLessThanOrEqual(7 * RECORDINGS.length);
});

test('a large backlog is tried in part while the disk refuses, and saved whole before its documents', async () => {
  const store = await newStore();
  const write = vi.spyOn(Writer.prototype, 'write').mockRejectedValueOnce(new Error('the disk is full'));
  onTestFinished(() => write.mockRestore());
  const chunks = [0, 1, 2, 3, 4].map((start) => chunkOf(7, start, Math.round(0.6 * TRANSACTION_BYTES)));
  store.save({ chunks, changes: [{ part: 'scene', id: '', value: emptyProject().scene }] });
  await expect(store.saved()).rejects.toThrow('the disk is full');
  expect(named(store.chunksFrom(7, -1, 99))).toEqual(named(chunks));
  await store.flush();
  expect(store.alarm).toBeNull();
  const sizes = write.mock.calls.map(([batch]) => `${batch.chunks.length}+${batch.changes.length}`);
  expect(sizes).toEqual(['2+0', '2+0', '2+0', '1+1']);
  using snapshot = openSnapshot(store.path);
  expect(named(snapshot.chunks.chunksFrom(7, -1, 99))).toEqual(named(chunks));
});

test('a thousand takes are indexed a few at a time, and each can be read whole at any moment', async () => {
  const store = await newStore();
  const recordings = Array.from({ length: 1000 }, (_, index) => 1 + index);
  const indexed = [0];
  for (let batch = 0; batch < 24; batch++) {
    store.save({ chunks: recordings.map((recording) => chunkOf(recording, batch, 2000)) });
    await store.saved();
    indexed.push(ask(store.path, 'SELECT count(DISTINCT recording) FROM chunk_index'));
    expect(indexed.at(-1) - indexed.at(-2)).toBeLessThan(100);
    for (const recording of [1, 500, 1000]) expect(store.chunksFrom(recording, -1, 99)).toHaveLength(batch + 1);
  }
  expect(indexed.at(-1)).toBe(1000);
  using snapshot = openSnapshot(store.path);
  expect(recordings.filter((recording) => snapshot.chunks.extent(recording).samples !== 48)).toEqual([]);
});

test('a chunk that is stored twice is read once, and kept once', async () => {
  const store = await newStore();
  const all = [0, 1, 2, 3].map((start) => chunkOf(7, start));
  const overLimit = (start) => chunkOf(3, start, MAX_UNINDEXED_BYTES);
  for (const chunks of [[all[0], overLimit(0)], all.slice(0, 3), all.slice(1)]) {
    store.save({ chunks });
    await store.saved();
  }
  {
    using snapshot = openSnapshot(store.path);
    for (const source of [store, snapshot.chunks]) expect(named(source.chunksFrom(7, -1, 99))).toEqual(named(all));
    expect(snapshot.chunks.extent(7).samples).toBe(8);
  }
  store.save({ chunks: [overLimit(1)] });
  await store.saved();
  expect(ask(store.path, 'SELECT count(*) FROM chunks WHERE recording = 7')).toBe(4);
  expect(lag(store.path)).toBe(0);
});

test('a take that a crash left outside the index is recovered whole', async () => {
  const rig = await startRig();
  await rig.run('RecordTake');
  rig.wand.perform(1, 50, (time) => ({ XYZ: [time, 0, 0] }));
  await rig.run('SaveScene');
  expect(lag(rig.path)).toBeGreaterThan(10);
  const folder = scratchFolder();
  for (const suffix of ['', '-wal']) copyFileSync(rig.path + suffix, join(folder, `test.backlot${suffix}`));
  const studio = await startStudio({ folder, reopen: true });
  expect(await studio.run('ListTakes', TRAIT)).toMatchObject([{ recovered: true }]);
  expect(storedRows(studio)).toEqual(storedRows(rig));
  expect(await playedX(studio, 15)).toBeCloseTo(0.5);
  expect(lag(studio.path)).toBe(0);
});

test('a take that is recorded in the room of a deleted one is found after reopening', async () => {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.recordRamp(20);
  await rig.run('DeleteTake', TRAIT, 2);
  const before = ask(rig.path, 'SELECT count(*) FROM chunks');
  const second = await rig.reopen();
  expect(ask(rig.path, 'SELECT count(*) FROM chunks')).toBeLessThan(0.6 * before);
  await second.run('RecordTake');
  second.clock.advance(2.1);
  const recorded = storedRows(second, 2);
  const third = await second.reopen();
  expect(recorded.length).toBeGreaterThan(10);
  expect(storedRows(third, 2)).toEqual(recorded);
  await third.run('ChooseTake', TRAIT, 1);
  expect(await playedX(third, 30)).toBeCloseTo(11);
});

test('a chunk that the index names and the file lacks is reported', async () => {
  const rig = await startRig();
  await rig.recordRamp(10);
  await rig.engine.close();
  new Sqlite(rig.path).exec('DELETE FROM chunks WHERE start <= 1 AND end >= 0.9').close();
  const studio = await startStudio({ folder: rig.folder, reopen: true });
  await expect(studio.run('Export', join(rig.folder, 'out.chan'))).rejects.toThrow('are missing');
});
