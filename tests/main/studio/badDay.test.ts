import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CAM, motion, shoot } from '../../support/badDay.ts';

/** `BAD_DAYS=500` tries more of them. */
const DAYS = Number(process.env.BAD_DAYS ?? 24);
const LENGTH = 6;
const BEGINS = 3;
const UNTIL = 28;
/** Metres a second, and what blending over the longest silence that is no gap can cost, in metres. */
const TOP_SPEED = 1.7;
const BLENDING = 0.003;

const seconds = (least, most) => fc.integer({ min: least * 1000, max: most * 1000 }).map((ms) => ms / 1000 + 0.0002);
const length = fc.oneof(seconds(0.01, 0.15), seconds(0.15, 1), seconds(1, 5));
const trouble = fc.record({
  kind: fc.constantFrom('hold', 'hold', 'congestion', 'loss', 'swap'),
  from: seconds(1.5, 12),
  seconds: length,
});

/** Each gives the commands, and the time on the clock of the timeline's zero, given when a command really ran. */
const WORKFLOWS = {
  record: { steps: [[BEGINS, 'RecordTake']], zero: (ran) => ran(BEGINS) },
  'stop early': {
    steps: [
      [BEGINS, 'RecordTake'],
      [BEGINS + 4.3, 'Pause'],
    ],
    zero: (ran) => ran(BEGINS),
  },
  'half speed': {
    steps: [
      [1, 'RecordSpeed 0.5'],
      [BEGINS, 'RecordTake'],
    ],
    zero: (ran) => ran(BEGINS),
    speed: 0.5,
  },
  'loop and stop just after the wrap': {
    steps: [
      [BEGINS, 'Record on\nPlayForward'],
      [BEGINS + LENGTH + 0.3, 'Pause'],
    ],
    zero: (ran) => ran(BEGINS),
    first: true,
  },
  'two takes': {
    steps: [
      [BEGINS, 'RecordTake'],
      [16, 'RecordTake'],
    ],
    zero: (ran) => ran(BEGINS),
    first: true,
  },
  keep: { steps: [[BEGINS + LENGTH, `KeepLast ${LENGTH}`]], zero: (ran) => ran(BEGINS + LENGTH) - LENGTH },
  'rename and edit in mid-take': {
    steps: [
      [BEGINS, 'RecordTake'],
      [5, 'RenameDevice Hand Glove'],
      [6, 'AddNull Mark'],
    ],
    zero: (ran) => ran(BEGINS),
  },
};
const AFTERWARDS = ['', `ResolveTake ${CAM}`, 'FramesPerSecond 60', 'LastFrame 200', `FillTakeGaps ${CAM}`, 'reopen'];

const day = fc.record({
  rate: fc.constantFrom(24, 30, 60, 120),
  stamped: fc.boolean(),
  troubles: fc.array(trouble, { maxLength: 4, size: 'max' }),
  stalls: fc.array(fc.record({ from: seconds(1.5, 8), seconds: length }), { maxLength: 1 }),
  workflow: fc.constantFrom(...Object.keys(WORKFLOWS)),
  afterwards: fc.constantFrom(...AFTERWARDS),
});

async function exportDay({ rate, stamped, troubles, stalls, workflow, afterwards }) {
  // With no stamps nothing can tell that two packets changed places.
  const device = { name: 'Hand', rate, stamped, troubles: troubles.filter(({ kind }) => stamped || kind !== 'swap') };
  const setUp = `LastFrame ${LENGTH * 24}\nAddTrait Cam Motion\nLinkTrack Hand XYZ ${CAM} Position`;
  let studio = await shoot({ setUp, devices: [device], steps: WORKFLOWS[workflow].steps, stalls, until: UNTIL });
  if (WORKFLOWS[workflow].first) await studio.run('ChoosePass', (await studio.run('ListPasses'))[0].id);
  const take = (await studio.run('ListTakes', CAM)).find(({ chosen }) => chosen);
  if (afterwards === 'reopen') studio = await studio.reopen();
  else if (take.gaps.length > 0 || !afterwards.startsWith('Fill')) await studio.type(afterwards);
  const { files } = await studio.run('Export', join(studio.folder, 'day.chan'));
  const { framesPerSecond } = await studio.run('GetStudio');
  await studio.engine.close();
  const rows = readFileSync(files[0].path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  return { take, rows, framesPerSecond, differences: files[0].differences };
}

test(
  'on any bad day, every exported frame is the motion or lies where the export says that it is not',
  { timeout: DAYS * 10_000 },
  async () => {
    const frames = { right: 0, named: 0 };
    const property = fc.asyncProperty(day, async (plan) => {
      const { zero, speed = 1 } = WORKFLOWS[plan.workflow];
      const ran = (time) =>
        plan.stalls.reduce((at, { from, seconds }) => (at >= from && at < from + seconds ? from + seconds : at), time);
      // A take that is stopped as it begins holds nothing to judge.
      fc.pre(ran(BEGINS) < BEGINS + 4);
      const { take, rows, framesPerSecond, differences } = await exportDay(plan);
      const named = differences.flatMap(({ gaps, filled, padded }) => [...gaps, ...filled, ...padded]);
      for (const [frame, x, y, z] of rows) {
        const time = frame / framesPerSecond;
        const isNamed = named.some(([first, last]) => frame >= first && frame <= last);
        frames[isNamed ? 'named' : 'right']++;
        if (isNamed) continue;
        // At its ends a take holds the last sample, and without stamps a sample is only known to within its interval.
        const atAnEnd = Math.min(time - take.start, take.start + take.seconds - time) / speed < 0.11;
        const stale = atAnEnd ? Math.max(0.03, 2.5 / plan.rate) : plan.stamped ? 0 : 0.75 / plan.rate;
        const truth = motion(zero(ran) + time / speed);
        expect(Math.hypot(x - truth[0], y - truth[1], -z - truth[2]), `frame ${frame}`).toBeLessThan(
          BLENDING + TOP_SPEED * stale,
        );
      }
      // Naming everything would pass too. Only a loss excuses a gap.
      if (plan.troubles.every(({ kind }) => kind !== 'loss')) expect(take.gaps).toEqual([]);
    });
    await fc.assert(property, { seed: 13, numRuns: DAYS, endOnFailure: true });
    expect(frames.named).toBeGreaterThan(0);
    expect(frames.right).toBeGreaterThan(3 * frames.named);
  },
);
