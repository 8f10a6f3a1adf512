import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { build } from 'esbuild';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { readRecording } from '../../../core/take/takeReader.ts';
import { ManualClock } from '../../../core/time/clock.ts';
import { openSnapshot } from '../../../main/store/projectSnapshot.ts';
import { ProjectStore } from '../../../main/store/projectStore.ts';
import { startRig } from '../../support/rig.ts';

const root = resolve(import.meta.dirname, '../../..');
const RATE = 100;
const LANES = 2;
/** Kills in a row on one project, each followed by the next engine's recovery. */
const SERIES = 10;

/** One bundle and a compile cache, so that an engine starts in a fraction of a second. */
async function bundleVictim() {
  mkdirSync(join(root, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(root, '.cache', 'crash-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  await build({
    entryPoints: {
      victim: join(import.meta.dirname, 'crashVictim.ts'),
      'writer.worker': join(root, 'main/store/writer.worker.ts'),
    },
    outdir: join(folder, 'dist'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['better-sqlite3', 'node-hid'],
    define: { __filename: 'import.meta.filename', __dirname: 'import.meta.dirname' },
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  });
  return folder;
}

/** Kills it a little after a given sample, and gives all that it had said. */
async function runAndKill(bundle, args, { sample, microseconds }) {
  const child = spawn(process.execPath, [join(bundle, 'dist', 'victim.js'), ...args], {
    env: { ...process.env, NODE_COMPILE_CACHE: join(bundle, 'compiled') },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const said = { fed: [], edited: [] };
  for await (const line of createInterface(child.stdout)) {
    const [what, step] = line.split(' ');
    said[what].push(Number(step));
    if (line !== `fed ${sample}`) continue;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, microseconds / 1000);
    child.kill('SIGKILL');
  }
  expect((await closed)[1]).toBe('SIGKILL');
  return said;
}

test(
  'an engine killed at 100 random moments loses no answered edit and at most 250 ms',
  { timeout: 480_000 },
  async () => {
    const bundle = await bundleVictim();
    const rig = await startRig();
    await rig.run('LastFrame', 3000);
    await rig.engine.close();
    const moment = fc.record({ sample: fc.integer({ min: 1, max: 120 }), microseconds: fc.nat(5000) });
    const moments = fc.sample(fc.noBias(moment), { numRuns: 100, seed: 1 });
    let kills = 0;

    async function killSeries(series) {
      const path = join(rig.folder, `${series[0][0]}.backlot`);
      copyFileSync(rig.path, path);
      const answered = [];
      const counts = [];
      for (const [round, when] of series) {
        const { fed, edited } = await runAndKill(bundle, [path, join(rig.folder, `config${round}`), round], when);
        answered.push(...edited.map((step) => `R${round}E${step}`));
        using snapshot = openSnapshot(path);
        const { db, project, chunks } = snapshot;
        expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
        const names = new Set(Object.values(project.items).map(({ name }) => name));
        expect(answered.filter((name) => !names.has(name))).toEqual([]);
        const take = Object.values(project.takes).find(({ number }) => number === counts.length + 1);
        const { rows, count } = readRecording(chunks, take.recording, 9);
        const xs = Array.from({ length: count - 1 }, (_, row) => rows[10 * (row + 1) + 1]);
        expect(xs).toEqual(fed.slice(0, xs.length));
        expect((fed.length - xs.length) / RATE).toBeLessThanOrEqual(0.25);
        counts.push(count);
        kills++;
      }
      const { store, project } = await ProjectStore.open(path, new ManualClock());
      await store.close();
      const takes = Object.values(project.takes).sort((a, b) => a.number - b.number);
      expect(takes).toMatchObject(counts.map((samples) => ({ samples, recovered: true, open: false })));
    }

    const waiting = [...moments.entries()];
    const lane = async () => {
      while (waiting.length > 0) await killSeries(waiting.splice(0, SERIES));
    };
    const results = await Promise.allSettled(Array.from({ length: LANES }, lane));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    expect(kills).toBe(100);
  },
);
