/**
 * Each filter solves its equation exactly for an input that is held over the elapsed time, so that it moves the same
 * way however that time is cut into steps. The first run starts it at its input.
 */
import { angleBetween, hpbNearest, newQuat, quatFromHpb, slerp } from '../../math/rotation.ts';
import { ELAPSED, OP, type NodeSlots, type NodeType, type Step } from '../nodeType.ts';
import { followerShare, outputShare } from '../oneEuro.ts';
import { copy3, rotation, scalar, vector } from './sockets.ts';

const TAU = 2 * Math.PI;
const category = 'Filter';
const target = newQuat();
const turn = newQuat();

/** A node for numbers and its twin for vectors. */
export function inBothWidths(describe: (socket: typeof scalar, width: number) => NodeType): NodeType[] {
  const wide = describe(vector, 3);
  return [describe(scalar, 1), { ...wide, type: `Vector${wide.type}`, label: `Vector ${wide.label}` }];
}

/** Moves `v[at]`, whose velocity is `v[speed]`, toward a goal as a damped spring does. */
function springStep(
  v: Float64Array,
  at: number,
  speed: number,
  goal: number,
  frequency: number,
  damping: number,
): void {
  const dt = v[ELAPSED];
  const omega = TAU * Math.max(1e-6, v[frequency]);
  const decay = Math.max(0, v[damping]) * omega;
  const square = omega * omega - decay * decay;
  const root = Math.sqrt(Math.abs(square));
  // The two basic solutions, each with its decay: cosine-like, and sine-like divided by its frequency.
  let even = Math.exp(-decay * dt);
  let odd = even * dt;
  if (root * dt > 1e-7 && square > 0) {
    odd = (even * Math.sin(root * dt)) / root;
    even *= Math.cos(root * dt);
  } else if (root * dt > 1e-7) {
    const slow = Math.exp((root - decay) * dt);
    const fast = Math.exp((-root - decay) * dt);
    even = (slow + fast) / 2;
    odd = (slow - fast) / (2 * root);
  }
  const offset = v[at] - v[goal];
  v[at] = v[goal] + offset * even + (v[speed] + decay * offset) * odd;
  v[speed] = v[speed] * even - (decay * v[speed] + omega * omega * offset) * odd;
}

const SPRING_HELP =
  'Follows its input on a spring of that Frequency in Hz. Damping 1 arrives without overshoot; less wobbles.';
const springSettings = [scalar('Frequency', 2), scalar('Damping', 1)];

const springs = inBothWidths((socket, width) => ({
  type: 'Spring',
  label: 'Spring',
  category,
  help: SPRING_HELP,
  inputs: [socket('Value'), ...springSettings],
  outputs: [socket('Result')],
  state: 1 + width,
  timed: true,
  build:
    ({ inputs: [value, frequency, damping], outputs: [out], state }) =>
    (v) => {
      for (let part = 0; part < width; part++) {
        if (v[state] === 0) v[out + part] = v[value + part];
        springStep(v, out + part, state + 1 + part, value + part, frequency, damping);
      }
      v[state] = 1;
    },
}));

const rotationSpring: NodeType = {
  type: 'RotationSpring',
  label: 'Rotation Spring',
  category,
  help: `${SPRING_HELP} It takes the short way round.`,
  inputs: [rotation('Value'), ...springSettings],
  outputs: [rotation('Result')],
  // Started; then the quaternion, its velocity and its goal.
  state: 13,
  timed: true,
  build:
    ({ inputs: [value, frequency, damping], outputs: [out], state }) =>
    (v) => {
      const now = state + 1;
      const goal = state + 9;
      quatFromHpb(target, v, value);
      let agreement = 0;
      for (let part = 0; part < 4; part++) agreement += target[part] * v[goal + part];
      if (v[state] === 0) copy3(v, out, value);
      for (let part = 0; part < 4; part++) {
        v[goal + part] = agreement < 0 ? -target[part] : target[part];
        if (v[state] === 0) v[now + part] = target[part];
        springStep(v, now + part, state + 5 + part, goal + part, frequency, damping);
        turn[part] = v[now + part];
      }
      v[state] = 1;
      hpbNearest(v, out, turn);
    },
};

const EURO_HELP =
  'Removes jitter at rest without lagging a fast move. Lower Cutoff (Hz) for less jitter; raise Beta for less lag.';

function vectorOneEuro({ inputs: [value, cutoff, beta], outputs: [out], state }: NodeSlots): Step {
  const follower = state + 1;
  return (v) => {
    let lead = 0;
    for (let part = 0; part < 3; part++) {
      if (v[state] === 0) v[out + part] = v[follower + part] = v[value + part];
      lead += (v[value + part] - v[follower + part]) ** 2;
    }
    v[state] = 1;
    const following = followerShare(v);
    const share = outputShare(v, cutoff, beta, Math.sqrt(lead), following);
    for (let part = 0; part < 3; part++) {
      v[out + part] += (v[value + part] - v[out + part]) * share;
      v[follower + part] += (v[value + part] - v[follower + part]) * following;
    }
  };
}

const oneEuros = inBothWidths((socket, width) => ({
  type: 'OneEuro',
  label: '1€ Filter',
  category,
  help: EURO_HELP,
  inputs: [socket('Value'), scalar('Cutoff', 1), scalar('Beta', 5)],
  outputs: [socket('Result')],
  state: 1 + width,
  timed: true,
  build: width === 1 ? () => OP.oneEuro : vectorOneEuro,
}));

const rotationOneEuro: NodeType = {
  type: 'RotationOneEuro',
  label: 'Rotation 1€ Filter',
  category,
  help: EURO_HELP,
  inputs: [rotation('Value'), scalar('Cutoff', 1), scalar('Beta', 0.1)],
  outputs: [rotation('Result')],
  state: 4,
  timed: true,
  build:
    ({ inputs: [value, cutoff, beta], outputs: [out], state }) =>
    (v) => {
      const follower = state + 1;
      if (v[state] === 0) {
        copy3(v, out, value);
        copy3(v, follower, value);
      }
      v[state] = 1;
      quatFromHpb(target, v, value);
      const lead = angleBetween(quatFromHpb(turn, v, follower), target);
      const following = followerShare(v);
      hpbNearest(v, follower, slerp(turn, turn, target, following));
      hpbNearest(v, out, slerp(turn, quatFromHpb(turn, v, out), target, outputShare(v, cutoff, beta, lead, following)));
    },
};

export const smoothingNodes: NodeType[] = [...springs, rotationSpring, ...oneEuros, rotationOneEuro];
