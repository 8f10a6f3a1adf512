import { expect, test } from 'vitest';
import { compileGraph } from '../../../core/graph/compile.ts';
import { GraphEditor } from '../../../core/graph/edit.ts';
import { emptyGraph } from '../../../core/graph/graph.ts';
import { builtInNodeTypes } from '../../../core/graph/nodes/index.ts';
import { ELAPSED } from '../../../core/graph/nodeType.ts';
import { viewGraph } from '../../../core/graph/view.ts';

const scalar = (name) => ({ name, type: 'scalar' });
const oneToOne = (type, step, more) => ({
  type,
  inputs: [scalar('In')],
  outputs: [scalar('Out')],
  build:
    ({ inputs, outputs, state }) =>
    (v) =>
      void (v[outputs[0]] = step(v[inputs[0]], v, state)),
  ...more,
});

function bench() {
  const types = builtInNodeTypes();
  const uninstallSum = types.add(
    oneToOne('Sum', (value, v, state) => (v[state] += value * v[ELAPSED]), { state: 1, timed: true }),
  );
  types.add(oneToOne('Invert', (value) => 1 / value));
  const fader = { values: new Float64Array(3), heard: true };
  const host = {
    tracksOf: () => [scalar('Fader')],
    inputsOf: () => [{ name: 'Position', type: 'vector' }],
    feed: () => fader,
  };
  const editor = new GraphEditor(emptyGraph(), types, host);
  /** Wires Device1's fader through new nodes to the target. */
  const chain = (...names) => {
    let from = [editor.add('Device', 0, 0), 'Fader'];
    for (const id of names.map((name) => editor.add(name, 0, 0))) {
      editor.connect(...from, id, 'In');
      from = [id, 'Out'];
    }
    editor.connect(...from, 'target', 'position');
  };
  const run = (graph, value, elapsed = 0) => {
    fader.values[0] = value;
    graph.run(elapsed, 0);
    return [...graph.values.subarray(graph.results[0].at, graph.results[0].at + 3)];
  };
  const view = () => viewGraph(editor.graph, types, host);
  return { editor, host, chain, run, view, uninstallSum, compile: () => compileGraph(editor.graph, types, host) };
}

test('runs nodes in the order of their wires, spreads a number and prunes what reaches nothing', () => {
  const { editor, chain, compile, run } = bench();
  chain('Invert');
  editor.connect('Device1', 'Fader', editor.add('Sum', 0, 0), 'In');
  editor.graph.nodes.reverse();
  const graph = compile();
  expect(run(graph, 4)).toEqual([0.25, 0.25, 0.25]);
  expect(graph.readouts()).toEqual({ Device1: { Fader: [4] }, Invert1: { Out: [0.25] } });
  expect(graph.timed).toBe(false);
});

test('state survives an edit that moves it in the array', () => {
  const { editor, chain, compile, run } = bench();
  chain('Sum');
  const before = compile();
  run(before, 4, 2);
  editor.connect('Device1', 'Fader', editor.add('Invert', 0, 0), 'In');
  editor.connect('Invert1', 'Out', 'Sum1', 'In');
  const after = compile();
  after.inherit(before);
  expect(run(after, 4, 2)[0]).toBe(4 * 2 + 2 / 4);
});

test('a node that is not finite is flagged and holds, and spoils nothing after it', () => {
  const { chain, compile, run } = bench();
  chain('Invert', 'Sum');
  const graph = compile();
  const steps = [2, 0, 4].map((value) => [run(graph, value, 1)[0], ...graph.faults()]);
  expect(steps).toEqual([[0.5], [1, 'Invert1'], [1.25]]);
});

test('a device that gives what is not finite is flagged, and all of its outputs hold', () => {
  const { chain, compile, run } = bench();
  chain('Invert');
  const graph = compile();
  const steps = [2, NaN, Infinity, 4].map((value) => [run(graph, value)[0], ...graph.faults()]);
  expect(steps).toEqual([[0.5], [0.5, 'Device1'], [0.5, 'Device1'], [0.25]]);
});

test('arithmetic holds too, and its snapshot is as takes store it: outputs twice, the flag, then state', () => {
  const { editor, compile, run } = bench();
  const [device, divide, filter, scale] = ['Device', 'Divide', 'OneEuro', 'VectorMultiply'].map((type) =>
    editor.add(type, 0, 0),
  );
  editor.setValue(divide, 'A', 8);
  editor.setValue(scale, 'B', [1, 1e300, -1]);
  editor.connect(device, 'Fader', divide, 'B');
  editor.connect(divide, 'Result', filter, 'Value');
  editor.connect(filter, 'Result', scale, 'A');
  editor.connect(scale, 'Result', 'Target', 'Position');
  const graph = compile();
  run(graph, 4);
  expect(run(graph, 0)).toEqual([2, 2e300, -2]);
  const stored = [
    { id: device, type: 'Device', width: 1, numbers: [0, 0, 0] },
    { id: divide, type: 'Divide', width: 1, numbers: [2, 2, 1] },
    { id: filter, type: 'OneEuro', width: 1, numbers: [2, 2, 0, 1, 2] },
    { id: scale, type: 'VectorMultiply', width: 3, numbers: [2, 2e300, -2, 2, 2e300, -2, 0] },
  ];
  expect(graph.snapshot().filter(({ id }) => id)).toEqual(stored);

  const restored = compile();
  restored.restore(stored);
  expect(restored.faults()).toEqual([divide]);
  // One part overflows, and the other two hold with it.
  expect(run(restored, 1e-10, 1)).toEqual([2, 2e300, -2]);
  expect(restored.faults()).toEqual([scale]);
});

test('a refused edit leaves the graph as it was', () => {
  const { editor, chain } = bench();
  chain('Invert', 'Sum');
  editor.add('Vector', 0, 0);
  const before = structuredClone(editor.graph);
  expect(() => editor.connect('Sum1', 'Out', 'Invert1', 'In')).toThrow('close a loop');
  expect(() => editor.connect('Sum1', 'Out', 'Sum1', 'In')).toThrow('close a loop');
  expect(() => editor.connect('Vector1', 'Vector', 'Sum1', 'In')).toThrow('Put a Split node between');
  expect(() => editor.connect('Device1', 'Fadr', 'Sum1', 'In')).toThrow('Did you mean "Fader"?');
  expect(() => editor.setValue('Sum1', 'In', [1, 2, 3])).toThrow('takes one number');
  expect(() => editor.remove('Target')).toThrow('cannot be removed');
  expect(editor.graph).toEqual(before);
});

test('wires outlive an absent device', () => {
  const { host, chain, compile, run, view } = bench();
  chain();
  host.tracksOf = () => [];
  expect(view().nodes[1].outputs).toEqual([{ name: 'Fader', type: 'scalar', absent: true }]);
  expect(run(compile(), 3)).toEqual([3, 3, 3]);
});

test('a node of a missing type keeps its wires and gives no value', () => {
  const { chain, compile, view, uninstallSum } = bench();
  chain('Sum');
  uninstallSum();
  expect(view()).toMatchObject({ nodes: [{}, {}, { category: 'Missing' }], wires: { length: 2 } });
  expect(compile().results[0].at).toBe(-1);
});
