import assert from 'node:assert/strict';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { compileGraph } from '../../core/graph/compile.ts';
import { builtInNodeTypes } from '../../core/graph/nodes/index.ts';
import { Sketch } from '../../core/presets/sketch.ts';
import { outside, toLitegraph } from '../support/litegraph.js';
import { inTurns, processorMs, seeded, times } from '../support/numbers.js';
import { atLeast, row, under } from '../support/report.js';

const GRAPHS = 100;
const NODES = 20;
const STEP = 1 / 240;
const TRACKS = [
  { name: 'XYZ', type: 'vector' },
  { name: 'Fader', type: 'scalar' },
];
const MIX = {
  scalar: ['Add', 'Multiply', 'Clamp', 'Mix', 'Sin', 'OneEuro', 'Vector'],
  vector: ['VectorAdd', 'VectorMultiply', 'Dot', 'Split'],
};
const types = builtInNodeTypes();

/** Each node reads the one before, so that none can be pruned, and half its other inputs read any earlier one. */
function randomGraph(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const sketch = new Sketch();
  const device = sketch.node('Device', [0, 0], {}, { Device: 'Tracker' });
  const outputs = TRACKS.map(({ name, type }) => device(name, type));
  for (let count = 2; count <= NODES; count++) {
    const last = outputs.at(-1);
    const closing = last.type === 'scalar' ? 'Vector' : 'VectorAdd';
    const type = types.find(count === NODES ? closing : pick(MIX[last.type]));
    const inputs = type.inputs.map(({ name, type: socket }, index) => {
      if (index === 0) return [name, last];
      const isSetting = type.type === 'OneEuro' || type.type === 'Clamp';
      if (isSetting) return [name, name === 'Min' ? -50 : 1 + 50 * random()];
      if (random() < 0.5) return [name, pick(outputs.filter((output) => output.type === socket))];
      return [name, socket === 'scalar' ? random() : times(3, random)];
    });
    const node = sketch.node(type.type, [count, 0], Object.fromEntries(inputs));
    outputs.push(...type.outputs.map((output) => node(output.name, output.type)));
  }
  return sketch.finish('', { Position: outputs.at(-1) });
}

const host = {
  tracksOf: () => TRACKS,
  inputsOf: () => [{ name: 'Position', type: 'vector' }],
  feed: (device, track) => ({ device, track, values: outside[track], heard: true }),
};

function feed(pass) {
  for (let part = 0; part < 3; part++) outside.XYZ[part] = Math.sin(pass * STEP + part);
  outside.Fader[0] = Math.cos(pass * STEP);
}

/** Counts what the collector freed meanwhile too. */
function bytesAllocated(work) {
  globalThis.gc();
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const after = getHeapStatistics().used_heap_size;
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  return profiler.stop().statistics.reduce((sum, gc) => sum + used(gc.beforeGC) - used(gc.afterGC), after - before);
}

export async function measure() {
  const random = seeded(1);
  const graphs = times(GRAPHS, () => randomGraph(random));
  const ours = graphs.map((graph) => compileGraph(graph, types, host));
  const theirs = graphs.map((graph) => toLitegraph(graph, types, TRACKS));
  outside.elapsed = STEP;
  const runOurs = (first, passes) => {
    for (let pass = first; pass < first + passes; pass++) {
      feed(pass);
      for (let index = 0; index < GRAPHS; index++) ours[index].run(STEP, pass * STEP);
    }
  };
  const runTheirs = (first, passes) => {
    for (let pass = first; pass < first + passes; pass++) {
      feed(pass);
      for (let index = 0; index < GRAPHS; index++) theirs[index].graph.runStep(1, true);
    }
  };

  for (let pass = 0; pass < 300; pass++) {
    runOurs(pass, 1);
    runTheirs(pass, 1);
    ours.forEach(({ values, results: [{ at }] }, index) => {
      const agrees = (value, part) => Math.abs(values[at + part] - value) <= 1e-9 * Math.max(1, Math.abs(value));
      assert(theirs[index].result().every(agrees), `Graph ${index} differs from litegraph.js in pass ${pass}.`);
    });
  }

  const rate = (run, passes) => () => (passes * GRAPHS * 1000) / processorMs(() => run(0, passes));
  const [speed, peer] = await inTurns(7, [rate(runOurs, 4000), rate(runTheirs, 500)]);
  const garbage = bytesAllocated(() => runOurs(0, 5000)) / (5000 * GRAPHS);
  return [
    row('Graph evaluations', 'a second', speed, { peer, against: 'litegraph.js', goal: atLeast(20) }),
    // The smallest object is over ten bytes. What is left under one is the measuring's own.
    row('Allocation an evaluation', 'bytes', garbage, { goal: under(1) }),
  ];
}
