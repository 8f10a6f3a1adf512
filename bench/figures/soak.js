import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readRecording } from '../../core/take/takeReader.ts';
import { systemClock } from '../../main/base/systemClock.ts';
import { ProjectStore } from '../../main/store/projectStore.ts';
import { REHEARSAL_SECONDS } from '../../main/studio/rehearsal.ts';
import { atRate, serialOfMetres, startConsole } from '../support/movemeConsole.js';
import { median, times } from '../support/numbers.js';
import { atMost, row, under } from '../support/report.js';
import { addConsoles, follow, serve, startRecording, watchFrames } from '../support/studio.js';

const RATE = 240;
const TRAITS = 100;
/** The rehearsal buffer is trimmed every ten seconds, so it is surely full by then. */
const FULL_AFTER = REHEARSAL_SECONDS + 20;

/** How many of the serial numbers 1 to `count` are missing from the takes in the file, and the most gaps in one. */
async function countFlaws(path, count) {
  const { store, project } = await ProjectStore.open(path, systemClock);
  const takes = Object.values(project.takes);
  let lost = 0;
  for (const { recording } of takes) {
    const { rows, stride, count: stored } = readRecording(store, recording, 9);
    const seen = new Uint8Array(count + 1);
    for (let index = 0; index < stored; index++) seen[serialOfMetres(rows[index * stride + 1])] = 1;
    lost += seen.subarray(1).filter((found) => !found).length;
  }
  await store.close();
  assert.equal(takes.length, TRAITS, 'Each trait should have one take.');
  // The consoles fall silent before the take ends, and that last gap is no flaw.
  const gaps = Math.max(...takes.map(({ gaps, end }) => gaps.filter(([, until]) => until < end).length));
  return { lost, gaps };
}

/** The last third of the time with a full buffer, against the first third. */
function growth(readings) {
  const full = readings.slice(FULL_AFTER).map(({ megabytes }) => megabytes);
  if (full.length < 60) {
    console.error(`Memory growth is left out: it needs a soak of over ${FULL_AFTER + 60} s.`);
    return [];
  }
  const third = Math.floor(full.length / 3);
  const earlier = { peer: median(full.slice(0, third)), against: 'buffer just full', goal: atMost(1.05) };
  return [row('Soak: memory at the end', 'MB', median(full.slice(-third)), earlier)];
}

export async function measure({ folder, closers, soakSeconds }) {
  const path = join(folder, 'soak.backlot');
  const consoles = await Promise.all(times(4, () => startConsole(closers, 4)));
  const engine = await serve(closers, folder, path);
  const gems = await addConsoles(engine, consoles);
  assert.equal(gems.length, 16, 'Four consoles should give 16 controllers.');
  for (let index = 0; index < TRAITS; index++) {
    await engine.run('AddNull', `Prop ${index}`);
    await follow(engine, `Prop ${index}`, gems[index % gems.length]);
  }
  let frames = 0;
  await watchFrames(closers, engine, () => frames++);
  const send = (serial) => consoles.forEach((source) => source.send(source.packet(serial)));
  await atRate(RATE, RATE, () => send(0));
  await startRecording(engine);

  const count = Math.round(soakSeconds * RATE);
  const pending = [];
  frames = 0;
  await atRate(RATE, count, (index) => {
    send(index + 1);
    if (index % RATE === 0) pending.push(engine.usage());
  });
  const framesShown = frames;
  assert(framesShown > 0, 'The viewer was sent nothing.');
  const readings = await Promise.all(pending);
  const [first, last] = [readings[0], await engine.usage()];
  await sleep(300);
  await engine.run('Pause');
  await engine.stop();

  const cores = (last.processorSeconds - first.processorSeconds) / (last.seconds - first.seconds);
  const samples = (count * TRAITS).toLocaleString('en');
  const { lost, gaps } = await countFlaws(path, count);
  return [
    row(`Soak of ${soakSeconds} s: samples lost`, `of ${samples}`, lost, { goal: atMost(0) }),
    row('Soak: gaps marked', 'in a take', gaps),
    row('Soak: processor', 'cores', cores, { goal: under(0.5) }),
    row('Soak: peak memory', 'MB', last.peakMegabytes, { goal: under(400) }),
    ...growth(readings),
    row('Soak: frames to the viewer', 'a second', framesShown / soakSeconds),
  ];
}
