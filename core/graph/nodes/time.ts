import { clamp } from '../../math/scalar.ts';
import { ELAPSED, TIME, type NodeType } from '../nodeType.ts';
import { inBothWidths } from './smoothing.ts';
import { isOn, scalar, vector } from './sockets.ts';

const time: NodeType = {
  type: 'Time',
  label: 'Time',
  category: 'Input',
  help: "In seconds: the timeline's time, the time since the graph last ran, and how long it has been running.",
  inputs: [],
  outputs: [scalar('Time'), scalar('Elapsed'), scalar('Running')],
  timed: true,
  build:
    ({ outputs: [now, elapsed, running] }) =>
    (v) => {
      v[now] = v[TIME];
      v[elapsed] = v[ELAPSED];
      v[running] += v[ELAPSED];
    },
};

/** A slope from -1 to 1 for each whole number. */
function slopeAt(cell: number, seed: number): number {
  let bits = Math.imul(cell ^ Math.imul(seed, 0x9e3779b1), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
  bits = Math.imul(bits ^ (bits >>> 13), 0x27d4eb2f);
  return (bits ^ (bits >>> 16)) / 2 ** 31;
}

/** Gradient noise within ±1. Each seed has its own phase, so that the parts of a vector do not cross zero together. */
function noiseAt(position: number, seed: number): number {
  const x = position + slopeAt(-1, seed);
  const cell = Math.floor(x);
  const u = x - cell;
  const from = slopeAt(cell, seed) * u;
  return 2 * (from + (slopeAt(cell + 1, seed) * (u - 1) - from) * u * u * u * (u * (6 * u - 15) + 10));
}

const noise: NodeType = {
  type: 'Noise',
  label: 'Noise',
  category: 'Input',
  help: 'Smooth wander within ±Amount, the same for the same Seed. On the timeline it repeats in every take.',
  inputs: [scalar('Frequency', 1), scalar('Amount', 1), scalar('Seed', 1)],
  outputs: [scalar('Value'), vector('Vector')],
  options: [{ name: 'Clock', kind: 'choice', choices: ['Timeline', 'Running'] }],
  state: 1,
  timed: true,
  build({ inputs: [frequency, amount, seed], outputs: [value, parts], state, option }) {
    const onTimeline = option('Clock') === 'Timeline';
    return (v) => {
      v[state] = onTimeline ? v[TIME] * v[frequency] : v[state] + v[ELAPSED] * v[frequency];
      for (let part = 0; part < 3; part++)
        v[parts + part] = v[amount] * noiseAt(v[state], Math.round(v[seed]) * 3 + part);
      v[value] = v[parts];
    };
  },
};

const integrators = inBothWidths((socket, width) => ({
  type: 'Integrate',
  label: 'Integrate',
  category: 'Filter',
  help: 'Adds up a speed over time, from Start and between Min and Max.',
  inputs: [socket('Speed'), socket('Start'), scalar('Reset'), socket('Min', -1e6), socket('Max', 1e6)],
  outputs: [socket('Result')],
  state: width,
  timed: true,
  build:
    ({ inputs: [speed, start, reset, min, max], outputs: [out], state }) =>
    (v) => {
      for (let part = 0; part < width; part++) {
        const sum = isOn(v[reset]) ? 0 : v[state + part] + v[speed + part] * v[ELAPSED];
        v[out + part] = clamp(v[start + part] + sum, v[min + part], v[max + part]);
        v[state + part] = v[out + part] - v[start + part];
      }
    },
}));

/** An input that has not changed for this long is at rest, and not waiting for its next sample. */
const LONGEST_SAMPLE_GAP = 0.11;

const rates = inBothWidths((socket, width) => ({
  type: 'RateOfChange',
  label: 'Rate of Change',
  category: 'Filter',
  help: 'Change per second, measured between samples that are at least Window seconds apart.',
  inputs: [socket('Value'), scalar('Window', 0.03)],
  outputs: [socket('Result')],
  // Started, the age of the anchor, the time since a change; then the anchor and the last input.
  state: 3 + 2 * width,
  timed: true,
  build:
    ({ inputs: [value, window], outputs: [out], state }) =>
    (v) => {
      const anchor = state + 3;
      const last = anchor + width;
      let changed = false;
      for (let part = 0; part < width; part++) {
        if (v[state] === 0) v[anchor + part] = v[last + part] = v[value + part];
        changed ||= v[last + part] !== v[value + part];
        v[last + part] = v[value + part];
      }
      v[state] = 1;
      const age = (v[state + 1] += v[ELAPSED]);
      v[state + 2] = changed ? 0 : v[state + 2] + v[ELAPSED];
      if (age < Math.max(v[window], 1e-4) || !(changed || v[state + 2] > LONGEST_SAMPLE_GAP)) return;
      for (let part = 0; part < width; part++) {
        v[out + part] = (v[value + part] - v[anchor + part]) / age;
        v[anchor + part] = v[value + part];
      }
      v[state + 1] = 0;
    },
}));

const changes = inBothWidths((socket, width) => ({
  type: 'Change',
  label: 'Change',
  category: 'Filter',
  help: "How much a running total has changed since the graph last ran. Add it to a Studio Trait's last value.",
  inputs: [socket('Value')],
  outputs: [socket('Result')],
  // Started, then the last input.
  state: 1 + width,
  timed: true,
  build:
    ({ inputs: [value], outputs: [out], state }) =>
    (v) => {
      for (let part = 0; part < width; part++) {
        v[out + part] = v[state] === 0 ? 0 : v[value + part] - v[state + 1 + part];
        v[state + 1 + part] = v[value + part];
      }
      v[state] = 1;
    },
}));

const DELAY_RATE = 240;
const MAX_DELAY = 5;
const DELAY_SLOTS = MAX_DELAY * DELAY_RATE + 2;

const delays = inBothWidths((socket, width) => ({
  type: 'Delay',
  label: 'Delay',
  category: 'Filter',
  help: `The value of up to ${MAX_DELAY} seconds ago, to the nearest 240th of a second.`,
  inputs: [socket('Value'), scalar('Seconds', 0.25)],
  outputs: [socket('Result')],
  // Started, its own clock in slots, then a ring of past values.
  state: 2 + DELAY_SLOTS * width,
  timed: true,
  build:
    ({ inputs: [value, seconds], outputs: [out], state }) =>
    (v) => {
      const ring = state + 2;
      const before = v[state] === 0 ? 0 : Math.floor(v[state + 1] + 1e-6);
      v[state + 1] = (v[state] === 0 ? DELAY_SLOTS : v[state + 1]) + v[ELAPSED] * DELAY_RATE;
      v[state] = 1;
      const now = Math.floor(v[state + 1] + 1e-6);
      for (let slot = Math.max(Math.min(before + 1, now), now - DELAY_SLOTS + 1); slot <= now; slot++) {
        for (let part = 0; part < width; part++) v[ring + (slot % DELAY_SLOTS) * width + part] = v[value + part];
      }
      const past = (now - Math.round(clamp(v[seconds], 0, MAX_DELAY) * DELAY_RATE)) % DELAY_SLOTS;
      for (let part = 0; part < width; part++) v[out + part] = v[ring + past * width + part];
    },
}));

export const timeNodes: NodeType[] = [time, noise, ...integrators, ...rates, ...changes, ...delays];
