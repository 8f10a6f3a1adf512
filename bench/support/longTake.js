import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Sketch } from '../../core/presets/sketch.ts';
import { emptyProject, newId, traitSchema } from '../../core/project/project.ts';
import { itemSchema } from '../../core/scene/item.ts';
import { readRecording } from '../../core/take/takeReader.ts';
import { systemClock } from '../../main/base/systemClock.ts';
import { createProjectFile } from '../../main/store/projectFile.ts';
import { ProjectStore } from '../../main/store/projectStore.ts';
import { atRate, serialOfMetres, startConsole } from './movemeConsole.js';
import { elapsedMs, times } from './numbers.js';
import { atMost, row, under } from './report.js';
import { addConsoles, serve, startRecording, watchFrames } from './studio.js';

/** Nulls that are each wired straight to one of the devices. Making them by command would take longer than the take. */
function propsFollowing(devices, count) {
  const project = emptyProject();
  for (let order = 0; order < count; order++) {
    const sketch = new Sketch();
    const device = sketch.node('Device', [0, 0], {}, { Device: devices[order % devices.length] });
    const graph = sketch.finish('', { Position: device('XYZ', 'vector'), Rotation: device('HPB', 'rotation') });
    const [item, id] = times(2, newId);
    project.items[item] = itemSchema.parse({ id: item, type: 'null', name: `Prop ${order}`, order });
    project.traits[id] = traitSchema.parse({ id, order, item, channel: 'Motion', graph });
  }
  return project;
}

/** How many of the serial numbers 1 to `count` are missing from the takes in the file, and the most gaps in one. */
async function countFlaws(path, traits, count) {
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
  assert.equal(takes.length, traits, 'Each trait should have one take.');
  // The consoles fall silent before the take ends, and that last gap is no flaw.
  const gaps = Math.max(...takes.map(({ gaps, end }) => gaps.filter(([, until]) => until < end).length));
  return { lost, gaps };
}

/** Records traits from 16 controllers in the built engine, with a viewer attached. `readings` are a second apart. */
export async function recordLongTake({ folder, closers }, { name, traits, rate, seconds, mostCores }) {
  const path = join(folder, 'long.backlot');
  const consoles = await Promise.all(times(4, () => startConsole(closers, 4)));
  const engine = await serve(closers, folder, join(folder, 'empty.backlot'));
  const gems = await addConsoles(engine, consoles);
  assert.equal(gems.length, 16, 'Four consoles should give 16 controllers.');
  await createProjectFile(path, propsFollowing(gems, traits));
  await engine.run('LoadScene', path);
  let frames = 0;
  await watchFrames(closers, engine, () => frames++);
  const send = (serial) => consoles.forEach((source) => source.send(source.packet(serial)));
  await atRate(rate, rate, () => send(0));
  let startMs;
  const starting = elapsedMs(() => startRecording(engine)).then((ms) => (startMs = ms));
  // A real console does not fall silent while the take starts.
  while ((await Promise.race([starting, sleep(1000 / rate)])) === undefined) send(0);

  const count = Math.round(seconds * rate);
  const pending = [];
  const first = await engine.usage();
  frames = 0;
  await atRate(rate, count, (index) => {
    send(index + 1);
    if (index % rate === 0) pending.push(engine.usage());
  });
  const framesShown = frames;
  assert(framesShown > 0, 'The viewer was sent nothing.');
  const readings = await Promise.all(pending);
  // A command is answered once all samples have applied, so an engine that has fallen behind is charged for the rest.
  await engine.run('GetStudio');
  const last = await engine.usage();
  await sleep(300);
  const stopMs = await elapsedMs(() => engine.run('Pause'));
  await engine.stop();

  const cores = (last.processorSeconds - first.processorSeconds) / seconds;
  const samples = (count * traits).toLocaleString('en');
  const { lost, gaps } = await countFlaws(path, traits, count);
  const rows = [
    row(`${name} of ${seconds} s: samples lost`, `of ${samples}`, lost, { goal: atMost(0) }),
    row(`${name}: gaps marked`, 'in a take', gaps),
    row(`${name}: processor`, 'cores', cores, { goal: under(mostCores) }),
    row(`${name}: frames to the viewer`, 'a second', framesShown / seconds),
  ];
  return { rows, readings, peakMegabytes: last.peakMegabytes, startMs, stopMs };
}
