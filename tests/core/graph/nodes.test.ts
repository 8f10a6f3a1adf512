import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileGraph } from '../../../core/graph/compile.ts';
import { GraphEditor } from '../../../core/graph/edit.ts';
import { emptyGraph } from '../../../core/graph/graph.ts';
import { builtInNodeTypes } from '../../../core/graph/nodes/index.ts';
import { closeTo } from '../../support/studio.ts';

const types = builtInNodeTypes();

/** One compiled node whose given inputs can be set between runs. The result is its outputs, flattened. */
function bench(type, inputs = {}, options = {}) {
  const { outputs, inputs: sockets } = types.get(type);
  const feeds = Object.fromEntries(
    Object.keys(inputs).map((track) => [track, { track, values: new Float64Array(3), heard: true }]),
  );
  const host = { tracksOf: () => sockets, inputsOf: () => outputs, feed: (_, track) => feeds[track] };
  const editor = new GraphEditor(emptyGraph(), types, host);
  const [node, device] = [editor.add(type, 0, 0), editor.add('Device', 0, 0)];
  for (const name of Object.keys(inputs)) editor.connect(device, name, node, name);
  for (const { name } of outputs) editor.connect(node, name, 'Target', name);
  for (const [name, value] of Object.entries(options)) editor.setOption(node, name, value);
  const graph = compileGraph(editor.graph, types, host);
  let time = 0;
  const wait = (seconds) => {
    graph.run(seconds, (time += seconds));
    return Object.values(graph.readouts()[node]).flat();
  };
  const set = (values) => {
    for (const [name, value] of Object.entries(values)) feeds[name].values.set([value].flat());
    return wait(0);
  };
  return { first: set(inputs), set, wait, graph };
}

/** Lets time pass in steps of a rate, giving the node `inputsAt(time)` after each as the engine does. */
function perform(node, seconds, rate, inputsAt = () => ({})) {
  let result;
  for (let step = 1; step <= Math.round(seconds * rate); step++) {
    node.wait(1 / rate);
    result = node.set(inputsAt(step / rate));
  }
  return result;
}

const [X, Y, Z] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

// prettier-ignore
test.each([
  ['Constant', { Value: 4 }, [4]], ['Add', { A: 2, B: 3 }, [5]], ['Subtract', { A: 2, B: 3 }, [-1]],
  ['Multiply', { A: 2, B: 3 }, [6]], ['Divide', { A: 3, B: 2 }, [1.5]], ['Modulo', { A: -1, B: 360 }, [359]],
  ['Pow', { Base: 3, Exponent: 2 }, [9]], ['SquareRoot', { Value: 9 }, [3]], ['Log', { Value: 8 }, [3]],
  ['Abs', { Value: -2 }, [2]], ['Sign', { Value: -2 }, [-1]], ['Round', { Value: 37, Step: 5 }, [35]],
  ['Min', { A: 2, B: 3 }, [2]], ['Max', { A: 2, B: 3 }, [3]], ['Clamp', { Value: 7, Min: 1, Max: 5 }, [5]],
  ['Sin', { Angle: 30 }, [0.5]], ['Cos', { Angle: 60 }, [0.5]], ['ArcTan', { Y: 1, X: -1 }, [135]],
  ['Mix', { A: 2, B: 6, Amount: 0.25 }, [3]], ['DeadZone', { Value: -0.6, Width: 0.2 }, [-0.5]],
  ['Remap', { Value: 51, 'From max': 255, 'To min': 20, 'To max': 70 }, [30]], ['Curve', { Value: 0.5 }, [0.25]],
  ['VectorAdd', { A: X, B: Y }, [1, 1, 0]], ['VectorSubtract', { A: X, B: Y }, [1, -1, 0]],
  ['VectorMultiply', { A: [1, 2, 3], B: [2, 3, 4] }, [2, 6, 12]], ['VectorDivide', { A: [2, 6, 12], B: [2, 3, 4] }, [1, 2, 3]],
  ['VectorMix', { A: X, B: Y }, [0.5, 0.5, 0]], ['VectorClamp', { Vector: [-3, 0.5, 3] }, [-1, 0.5, 1]],
  ['Dot', { A: [1, 2, 3], B: [4, 5, 6] }, [32]], ['Cross', { A: X, B: Y }, Z], ['Length', { Vector: [2, 3, 6] }, [7]],
  ['Distance', { A: [3, 4, 7], B: [1, 1, 1] }, [7]], ['Normalize', { Vector: [0, 3, 4] }, [0, 0.6, 0.8]],
  ['Logic', { A: 1, 'If true': -1, 'If false': 1 }, [-1]], ['Compare', { A: 1, B: 1 }, [0]], ['Boolean', { A: 1, B: 1 }, [1]],
  ['Switch', { Switch: 1, On: 7 }, [7]], ['VectorSwitch', { Switch: 0, Off: Y }, Y],
  // Banked onto its left side, a turn to the right looks up.
  ['HPBAdd', { A: [0, 0, 90], B: [30, 0, 0] }, [0, -30, 90]], ['HPBInvert', { HPB: [90, 30, 0] }, [-90, 0, 30]],
  ['HPBMix', { A: [170, 0, 0], B: [-150, 0, 0], Amount: 0.125 }, [175, 0, 0]],
  ['RotateVector', { HPB: [90, 30, 0] }, [Math.sqrt(0.75), -0.5, 0]], ['LookAt', { From: Y, To: [-1, 0, 0] }, [-90, 45, 0]],
])('%s', (type, inputs, expected) => {
  expect(bench(type, inputs).first).toEqual(closeTo(expected));
});

test('the matrix nodes agree with a matrix captured from LightWave, and with each other', () => {
  const HPB = [0.31, -0.47, 0.23].map((radians) => (radians * 180) / Math.PI);
  const axes = (m, prefix = '') => ({
    [`${prefix}Right`]: m.slice(0, 3),
    [`${prefix}Up`]: m.slice(3, 6),
    [`${prefix}Forward`]: m.slice(6),
  });
  const m = bench('HPBMatrix', { HPB }).first;
  expect(m).toEqual(
    closeTo([0.895759, 0.203258, -0.395352, -0.351629, 0.86809, -0.350395, 0.271981, 0.452886, 0.84907], 5),
  );
  const inverse = bench('TransposeMatrix3x3', axes(m)).first;
  expect(bench('MultiplyMatrix3x3', { ...axes(m, 'A '), ...axes(inverse, 'B ') }).first).toEqual(
    closeTo([...X, ...Y, ...Z]),
  );
  const product = bench('MultiplyMatrix3x3', {
    ...axes(m, 'A '),
    ...axes(bench('HPBMatrix', { HPB: [50, 20, -70] }).first, 'B '),
  }).first;
  expect(bench('MatrixHPB', axes(product)).first).toEqual(closeTo(bench('HPBAdd', { A: HPB, B: [50, 20, -70] }).first));
});

test('a curve stays between its points, and a bad one is refused', () => {
  const curve = bench('Curve', { Value: 0 }, { Points: '1 1; 0 0, 0.1 0.99' });
  const values = Array.from({ length: 61 }, (_, index) => curve.set({ Value: index / 50 - 0.1 })[0]);
  expect([values[0], values.at(-1), values]).toEqual([0, 1, values.toSorted((a, b) => a - b)]);
  expect(() => bench('Curve', {}, { Points: '0 0, x 1' })).toThrow('"x 1" is not a point');
});

test('colour temperature matches the black-body locus', () => {
  // Illuminant A, 2856 K, is x 0.44757, y 0.40745: linear sRGB 1.845, 0.826, 0.233.
  expect(bench('Kelvin', { Kelvin: 2856 }).first).toEqual(closeTo([1, 0.826 / 1.845, 0.233 / 1.845], 2));
});

test('toggle, counter and latch act on presses, and not on a button that starts down', () => {
  const presses = (node, name) => [0, 1, 1, 0, 1, 0, 1].map((down) => node.set({ [name]: down })[0]);
  expect(presses(bench('Toggle', { Button: 1 }), 'Button')).toEqual([0, 1, 1, 1, 0, 0, 1]);
  expect(presses(bench('Counter', { Up: 1, Max: 2 }), 'Up')).toEqual([0, 1, 1, 1, 2, 2, 2]);
  expect(presses(bench('Counter', { Down: 0, Max: 2 }, { 'At the ends': 'Wrap' }), 'Down')).toEqual([
    0, 2, 2, 2, 1, 1, 0,
  ]);
  const latch = bench('Latch', { Value: 1, Hold: 0 });
  expect([latch.set({ Value: 2, Hold: 1 }), latch.set({ Hold: 0 })]).toEqual([[1], [2]]);
});

describe.each([30, 1000])('at %d samples a second', (rate) => {
  const afterStep = (type, settings, from, to, seconds) => {
    const node = bench(type, { Value: from, ...settings });
    node.set({ Value: to });
    return perform(node, seconds, rate);
  };
  const w = 2 * Math.PI;

  test('springs follow the textbook step response', () => {
    const spring = (Damping) => afterStep('Spring', { Frequency: 1, Damping }, 0, 1, 0.3);
    expect(spring(1)).toEqual(closeTo([1 - (1 + w * 0.3) * Math.exp(-w * 0.3)]));
    expect(spring(0)).toEqual(closeTo([1 - Math.cos(w * 0.3)]));
    expect(spring(1.25)).toEqual(closeTo([1 - (4 * Math.exp(-0.5 * w * 0.3) - Math.exp(-2 * w * 0.3)) / 3]));
    const [heading] = afterStep('RotationSpring', { Frequency: 1 }, [175, 0, 0], [-175, 0, 0], 0.3);
    expect(heading).toBeCloseTo(175 + 10 * spring(1)[0], 2);
  });

  test('the 1€ filter is a low-pass whose cut-off rises with speed', () => {
    const share = (beta, size) => 1 - Math.exp(-w * (0.1 + beta * size * (1 - Math.exp(-w * 0.1))));
    expect(afterStep('OneEuro', { Beta: 0 }, 0, 1, 0.1)).toEqual(closeTo([1 - Math.exp(-w * 0.1)]));
    expect(afterStep('VectorOneEuro', { Beta: 1 }, [0, 0, 0], [0.3, 0.4, 0], 0.1)).toEqual(
      closeTo([0.3, 0.4, 0].map((x) => x * share(1, 0.5))),
    );
    expect(afterStep('RotationOneEuro', { Beta: 0.01 }, [170, 0, 0], [-170, 0, 0], 0.1)).toEqual(
      closeTo([170 + 20 * share(0.01, 20), 0, 0]),
    );
  });

  test('integrate, rate of change, delay and time', () => {
    const sum = bench('Integrate', { Speed: 2, Start: 1, Max: 4 });
    expect(
      [perform(sum, 1, rate), perform(sum, 1, rate), sum.set({ Speed: -1 }) && perform(sum, 1, rate)].flat(),
    ).toEqual(closeTo([3, 4, 3]));
    const slope = bench('RateOfChange', { Value: 0 });
    expect(perform(slope, 1, rate, (t) => ({ Value: 3 * t }))).toEqual(closeTo([3]));
    expect(perform(slope, 0.5, rate)).toEqual([0]);
    const delay = bench('Delay', { Value: 1, Seconds: 0.25 });
    perform(delay, 6, rate);
    delay.set({ Value: 2 });
    expect([perform(delay, 0.2, rate), perform(delay, 0.1, rate)]).toEqual([[1], [2]]);
    expect(perform(bench('Time'), 1, rate)).toEqual(closeTo([1, 0, 1]));
  });

  test.each(['Free', 'Level'])('flying %s at a steady turn makes a circle', (Turning) => {
    const fly = bench(
      'Fly',
      { Position: [0, 0, 0], Rotation: [0, 0, 0], Velocity: [0, 0, Math.PI / 2], Turn: [90, 0, 0] },
      { Turning },
    );
    let pose;
    for (let step = 0; step < rate; step++) {
      pose = fly.wait(1 / rate);
      fly.set({ Position: pose.slice(0, 3), Rotation: pose.slice(3) });
    }
    expect(pose).toEqual(closeTo([1, 0, 1, 90, 0, 0], Turning === 'Free' ? 8 : 3));
  });
});

test('noise is smooth, bounded and repeats for a seed', () => {
  const path = (Seed) => {
    const node = bench('Noise', { Seed, Amount: 2 });
    return Array.from({ length: 2000 }, () => node.wait(0.01)[0]);
  };
  const values = path(7);
  expect(values).toEqual(path(7));
  expect(values).not.toEqual(path(8));
  expect(Math.max(...values.map(Math.abs))).toSatisfy((most) => most > 0.8 && most <= 2);
  expect(Math.max(...values.slice(1).map((value, index) => Math.abs(value - values[index])))).toBeLessThan(0.07);
});

test('the Camera Rig scales, locks, clutches and recentres without a jump', () => {
  const off = { Clutch: 0, Recentre: 0, 'Level horizon': 0, 'Lock XYZ': [0, 0, 0] };
  const rig = bench('CameraRig', {
    Position: [1, 1, 0],
    Rotation: [0, 0, 5],
    'Move scale': [2, 1, 2],
    Home: [0, 1.7, 0],
    ...off,
  });
  expect(rig.first).toEqual(closeTo([2, 1, 0, 0, 0, 5]));
  expect(rig.set({ 'Move scale': [10, 1, 10], 'Lock XYZ': Y, 'Level horizon': 1 })).toEqual(
    closeTo([2, 1, 0, 0, 0, 0]),
  );
  expect(rig.set({ Position: [1, 2, 1], Rotation: [0, 10, 5] })).toEqual(closeTo([2, 1, 10, 0, 10, 0]));
  rig.set({ Clutch: 1 });
  rig.set({ Position: [0, 2, 0], Rotation: [90, 10, 5] });
  expect(rig.set({ Clutch: 0 })).toEqual(closeTo([2, 1, 10, 0, 10, 0]));
  // The performer now faces +X, so a step that way is a step forward.
  expect(rig.set({ Position: [1, 2, 0], Rotation: [-170, 10, 5] })).toEqual(closeTo([2, 1, 20, 100, 10, 0]));
  expect(rig.set({ Recentre: 1, 'Level horizon': 0 })).toEqual(closeTo([0, 1.7, 0, 0, 10, 5]));
});

test('no input makes any node give a value that is not finite', () => {
  const pure = types
    .all()
    .filter(
      ({ outputs, options = [] }) =>
        Array.isArray(outputs) && outputs.length > 0 && options.every(({ kind }) => kind !== 'item'),
    );
  const number = fc.oneof(fc.constantFrom(0, -1, 1e300, -1e300), fc.double({ noNaN: true, noDefaultInfinity: true }));
  for (const { type, inputs } of pure) {
    const values = fc.record(Object.fromEntries(inputs.map(({ name }) => [name, fc.tuple(number, number, number)])));
    const node = bench(type, Object.fromEntries(inputs.map(({ name }) => [name, 0])));
    const finite = (given) => [...node.set(given), ...node.wait(0.01)].every(Number.isFinite);
    expect(fc.check(fc.property(values, finite), { numRuns: 30 }).failed, type).toBe(false);
  }
});
