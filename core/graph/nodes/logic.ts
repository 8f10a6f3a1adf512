import { clamp } from '../../math/scalar.ts';
import type { NodeType, OptionSpec } from '../nodeType.ts';
import { copy3, isOn, scalar, vector } from './sockets.ts';

/** Whether each test holds when A is below, equal to and above B. */
const TESTS: Record<string, readonly boolean[]> = {
  'A > B': [false, false, true],
  'A >= B': [false, true, true],
  'A < B': [true, false, false],
  'A <= B': [true, true, false],
  'A = B': [false, true, false],
  'A != B': [true, false, true],
};
const test: OptionSpec[] = [{ name: 'Test', kind: 'choice', choices: Object.keys(TESTS) }];

function comparison(name: string, a: number, b: number): (v: Float64Array) => boolean {
  const [below, equal, above] = TESTS[name] ?? TESTS['A > B'];
  return (v) => (v[a] < v[b] ? below : v[a] > v[b] ? above : equal);
}

/** The result when none, one and both of the inputs are on. */
const GATES: Record<string, readonly number[]> = {
  And: [0, 0, 1],
  Or: [0, 1, 1],
  'One only': [0, 1, 0],
  Neither: [1, 0, 0],
};

/** Whether an input has just come on. `memory` is 0 before the first run, so one that starts on does not count. */
export function rose(v: Float64Array, input: number, memory: number): boolean {
  const wasOff = v[memory] === -1;
  v[memory] = isOn(v[input]) ? 1 : -1;
  return wasOff && v[memory] === 1;
}

const category = 'Logic';
const result = [scalar('Result')];

export const logicNodes: NodeType[] = [
  {
    type: 'Logic',
    label: 'Logic',
    category,
    help: 'One of two numbers, by a test of A against B.',
    inputs: [scalar('A'), scalar('B'), scalar('If true', 1), scalar('If false')],
    outputs: result,
    options: test,
    build({ inputs: [a, b, yes, no], outputs: [out], option }) {
      const holds = comparison(option('Test'), a, b);
      return (v) => void (v[out] = v[holds(v) ? yes : no]);
    },
  },
  {
    type: 'Compare',
    label: 'Compare',
    category,
    help: '1 if the test holds, else 0.',
    inputs: [scalar('A'), scalar('B')],
    outputs: result,
    options: test,
    build({ inputs: [a, b], outputs: [out], option }) {
      const holds = comparison(option('Test'), a, b);
      return (v) => void (v[out] = holds(v) ? 1 : 0);
    },
  },
  {
    type: 'Boolean',
    label: 'Boolean',
    category,
    help: 'And, or, exclusive or. Neither, with B unwired, is not.',
    inputs: [scalar('A'), scalar('B')],
    outputs: result,
    options: [{ name: 'Gate', kind: 'choice', choices: Object.keys(GATES) }],
    build({ inputs: [a, b], outputs: [out], option }) {
      const gate = GATES[option('Gate')] ?? GATES.And;
      return (v) => void (v[out] = gate[Number(isOn(v[a])) + Number(isOn(v[b]))]);
    },
  },
  {
    type: 'Switch',
    label: 'Switch',
    category,
    help: 'One of two numbers, by a button.',
    inputs: [scalar('Switch'), scalar('Off'), scalar('On', 1)],
    outputs: result,
    build:
      ({ inputs: [which, off, on], outputs: [out] }) =>
      (v) =>
        void (v[out] = v[isOn(v[which]) ? on : off]),
  },
  {
    type: 'VectorSwitch',
    label: 'Vector Switch',
    category,
    help: 'One of two vectors, rotations or colours, by a button.',
    inputs: [scalar('Switch'), vector('Off'), vector('On')],
    outputs: [vector('Result')],
    build:
      ({ inputs: [which, off, on], outputs: [out] }) =>
      (v) =>
        copy3(v, out, isOn(v[which]) ? on : off),
  },
  {
    type: 'Toggle',
    label: 'Toggle',
    category,
    help: 'Each press turns it on or off.',
    inputs: [scalar('Button'), scalar('Reset')],
    outputs: result,
    state: 1,
    build:
      ({ inputs: [button, reset], outputs: [out], state }) =>
      (v) => {
        if (rose(v, button, state)) v[out] = 1 - v[out];
        if (isOn(v[reset])) v[out] = 0;
      },
  },
  ...[scalar, vector].map((socket): NodeType => {
    const width = socket === scalar ? 1 : 3;
    return {
      type: width === 1 ? 'Latch' : 'VectorLatch',
      label: width === 1 ? 'Latch' : 'Vector Latch',
      category,
      help: 'Passes its value on, and keeps the last one while Hold is on.',
      inputs: [socket('Value'), scalar('Hold')],
      outputs: [socket('Result')],
      state: 1,
      build:
        ({ inputs: [value, hold], outputs: [out], state }) =>
        (v) => {
          if (!isOn(v[hold]) || v[state] === 0)
            for (let part = 0; part < width; part++) v[out + part] = v[value + part];
          v[state] = 1;
        },
    };
  }),
  {
    type: 'Counter',
    label: 'Counter',
    category,
    help: 'Counts presses up and down from zero, between Min and Max.',
    inputs: [scalar('Up'), scalar('Down'), scalar('Reset'), scalar('Min'), scalar('Max', 10)],
    outputs: [scalar('Count')],
    options: [{ name: 'At the ends', kind: 'choice', choices: ['Stop', 'Wrap'] }],
    state: 2,
    build({ inputs: [up, down, reset, min, max], outputs: [out], state, option }) {
      const wraps = option('At the ends') === 'Wrap';
      return (v) => {
        const count = v[out] + Number(rose(v, up, state)) - Number(rose(v, down, state + 1));
        const wrapped = wraps && count !== v[out] ? (count > v[max] ? v[min] : count < v[min] ? v[max] : count) : count;
        v[out] = clamp(isOn(v[reset]) ? 0 : wrapped, v[min], v[max]);
      };
    },
  },
];
