import fc from 'fast-check';
import { expect, test } from 'vitest';
import { angleBetween, hpbFromQuat, multiplyQuat, newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import { fillGaps, withCatchUps } from '../../../core/take/fill.ts';
import { Samples } from '../../../core/take/samples.ts';
import { sampleAt } from '../../../core/take/takeReader.ts';

const ALL = [true, true, true];
const SEEDED = { seed: 20_261_220, numRuns: 120 };
const between = (least, most) => fc.integer({ min: least * 1000, max: most * 1000 }).map((whole) => whole / 1000);

/** A stream that is silent from 1 s on. What it missed is lost, or comes within `burst` seconds of its return. */
const troubles = fc.record({
  rate: fc.constantFrom(30, 60, 240),
  seconds: between(0.15, 5),
  burst: fc.option(between(0.001, 0.03)),
});

function recorded(type, truth, { rate, seconds, burst }) {
  const samples = new Samples(3);
  const missed = Math.ceil(seconds * rate);
  const gap = [1, 1 + missed / rate];
  for (let row = 0; row <= rate; row++) samples.push(row / rate, truth(row / rate));
  samples.push(gap[1] - 1e-6, truth(1));
  for (let row = burst === null ? missed : 1; row <= missed; row++) {
    samples.push(gap[1] + ((burst ?? 0) * (row - 1)) / missed, truth(1 + row / rate));
  }
  for (let row = 1; row <= rate; row++) {
    if (row / rate > (burst ?? 0)) samples.push(gap[1] + row / rate, truth(gap[1] + row / rate));
  }
  return { motion: { samples, inputs: [{ type, offset: 0, width: 3 }] }, gap };
}

/** Times and values through a filled span. */
function filled(motion, span) {
  const samples = fillGaps(motion, [span], ALL);
  return Array.from({ length: 41 }, (_, step) => {
    const [time, value] = [span[0] + ((span[1] - span[0]) * step) / 40, new Float64Array(3)];
    sampleAt(value, samples, motion.inputs, time);
    return { time, value };
  });
}

test('a move that only goes forward is filled forward, whatever its speeds and whatever came in a burst', () => {
  const moves = fc.record({ speed: between(0, 3), swing: between(0, 1), pace: between(0.5, 9), phase: between(0, 7) });
  fc.assert(
    fc.property(troubles, moves, fc.boolean(), (trouble, { speed, swing, pace, phase }, marked) => {
      const x = (time) => speed * (time + (swing * Math.sin(pace * time + phase)) / pace);
      const { motion, gap } = recorded('vector', (time) => [x(time), -x(time), 2], trouble);
      const points = filled(motion, marked ? withCatchUps(motion, [gap])[0] : gap);
      points.slice(1).forEach(({ value }, index) => {
        const before = points[index].value;
        expect(Math.min(value[0] - before[0], before[1] - value[1])).toBeGreaterThan(-1e-9);
        expect(value[2]).toBe(2);
      });
    }),
    SEEDED,
  );
});

test('a fill goes beyond its ends by no more than the motion covers in a sixteenth of a second', () => {
  fc.assert(
    fc.property(troubles, between(0.01, 2), between(0.5, 9), between(0, 7), (trouble, size, pace, phase) => {
      const { motion, gap } = recorded('vector', (time) => [size * Math.sin(pace * time + phase), 0, 0], trouble);
      const values = filled(motion, withCatchUps(motion, [gap])[0]).map(({ value }) => value[0]);
      const ends = [values[0], values[40]];
      const beyond = Math.max(Math.max(...values) - Math.max(...ends), Math.min(...ends) - Math.min(...values));
      expect(beyond).toBeLessThanOrEqual((size * pace) / 16);
    }),
    SEEDED,
  );
});

test('a steady dolly is filled as it was, but for the time that a burst took', () => {
  fc.assert(
    fc.property(troubles, between(0.1, 3), (trouble, speed) => {
      const { motion, gap } = recorded('vector', (time) => [speed * time, 0, 0], trouble);
      // The last of a burst may be too little to tell from the motion: up to 20 ms of it.
      const behind = trouble.burst === null ? 0 : trouble.burst + 0.02;
      for (const { time, value } of filled(motion, withCatchUps(motion, [gap])[0])) {
        expect(Math.abs(value[0] - speed * time)).toBeLessThan(speed * behind + 1e-6);
      }
    }),
    SEEDED,
  );
});

test('a steady turn about any axis is filled as it was, even past half a turn', () => {
  const axes = fc.tuple(between(-1, 1), between(0.1, 1), between(-1, 1));
  fc.assert(
    fc.property(troubles, axes, between(-2.5, 2.5), (trouble, axis, speed) => {
      const orientation = (time) => {
        const [x, y, z] = axis.map((part) => (part / Math.hypot(...axis)) * Math.sin((speed * time) / 2));
        const turn = newQuat(x, y, z, Math.cos((speed * time) / 2));
        return multiplyQuat(newQuat(), turn, quatFromHpb(newQuat(), [170, 20, -10]));
      };
      const angles = (time, hpb = [0, 0, 0]) => (hpbFromQuat(hpb, 0, orientation(time)), hpb);
      const { motion, gap } = recorded('rotation', angles, { ...trouble, burst: null });
      for (const { time, value } of filled(motion, gap)) {
        expect(angleBetween(quatFromHpb(newQuat(), value), orientation(time))).toBeLessThan(0.05);
      }
    }),
    SEEDED,
  );
});

test('a pan is filled one way only after a burst', () => {
  fc.assert(
    fc.property(troubles, between(1, 30), fc.boolean(), (trouble, speed, marked) => {
      const { motion, gap } = recorded('rotation', (time) => [speed * time, 10, 0], trouble);
      const points = filled(motion, marked ? withCatchUps(motion, [gap])[0] : gap);
      points.slice(1).forEach(({ value }, index) => {
        expect(value[0] - points[index].value[0]).toBeGreaterThan(-1e-6);
        expect(value[1]).toBeCloseTo(10, 4);
      });
    }),
    SEEDED,
  );
});

test.each([
  ['rests on both sides', (time) => Math.min(time, 0.5), [1, 3]],
  ['never comes back', (time) => Math.min(time, 1), [1, 4]],
])('a device that %s stays where it was', (_, x, span) => {
  const samples = new Samples(3);
  for (let row = 0; row <= 240; row++) samples.push(row / 60, [x(row / 60), 0, 0]);
  const points = filled({ samples, inputs: [{ type: 'vector', offset: 0, width: 3 }] }, span);
  expect(points.map(({ value }) => value[0])).toEqual(Array(41).fill(x(1)));
});
