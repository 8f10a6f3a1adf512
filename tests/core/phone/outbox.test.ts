import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KEPT_SECONDS, MAX_MESSAGE_BYTES, MESSAGE_LIMIT } from '../../../core/phone/link.ts';
import { Outbox } from '../../../core/phone/outbox.ts';

const sampleAt = (time) => ({
  type: 'sample',
  time,
  source: 'orientation',
  position: [Math.sin(time), -Math.PI, Math.E],
  turn: [0, Math.sin(time), 0, Math.cos(time)],
  focalLength: 100 / 3,
  focusDistance: 10 / 3,
});

/** A page, a network that delivers when it is told to, and a studio that applies the link's limits. */
function rig(rate) {
  let [count, allowance, counted] = [0, 0, 0];
  let wire = [];
  const now = () => count / rate;
  const outbox = new Outbox(now);
  const received = [];
  const worst = { bytes: 0, allowance: Infinity };
  return {
    outbox,
    received,
    worst,
    performed: () => Array.from({ length: count }, (_, index) => (index + 1) / rate),
    perform(seconds) {
      for (let left = Math.round(seconds * rate); left > 0; left--) outbox.add(sampleAt(++count / rate));
    },
    deliver() {
      for (const message of wire.splice(0)) {
        allowance = Math.min(MESSAGE_LIMIT.burst, allowance + (now() - counted) * MESSAGE_LIMIT.rate) - 1;
        counted = now();
        worst.allowance = Math.min(worst.allowance, allowance);
        worst.bytes = Math.max(worst.bytes, JSON.stringify(message).length);
        received.push(...message.rows.map(([time]) => time));
      }
    },
    acknowledge: () => outbox.acknowledge(received.at(-1)),
    rejoin() {
      [wire, allowance] = [[], MESSAGE_LIMIT.burst];
      return outbox.resume((message) => wire.push(message), received.at(-1) ?? null);
    },
    catchUp() {
      do {
        this.perform(0.2);
        this.deliver();
        this.acknowledge();
      } while (outbox.kept > 0);
    },
  };
}

function linked(rate) {
  const link = rig(rate);
  link.rejoin();
  link.catchUp();
  return link;
}

test('whatever the link does, every sample arrives once, in order and within the limits', () => {
  const step = fc.tuple(fc.constantFrom('deliver', 'acknowledge', 'rejoin'), fc.constantFrom(0, 0.1, 1, 8));
  fc.assert(
    fc.property(fc.constantFrom(60, 250), fc.array(step, { maxLength: 12 }), (rate, steps) => {
      const link = linked(rate);
      for (const [action, seconds] of steps) {
        link.perform(seconds);
        expect(link[action]() ?? 0).toBe(0);
      }
      link.catchUp();
      expect(link.received.join()).toBe(link.performed().join());
      expect(link.worst.bytes).toBeLessThanOrEqual(MAX_MESSAGE_BYTES);
      expect(link.worst.allowance).toBeGreaterThan(0);
    }),
    { numRuns: 25 },
  );
});

test('beyond two minutes the oldest are dropped, and the loss is told', () => {
  const link = linked(60);
  link.outbox.suspend();
  link.perform(KEPT_SECONDS + 10);
  expect(link.outbox.kept).toBeCloseTo(KEPT_SECONDS, 1);
  expect(link.rejoin()).toBeCloseTo(10, 1);
  link.catchUp();
  expect(link.performed().length - link.received.length).toBeCloseTo(600, -1);
  expect([link.outbox.dropped, link.worst.allowance > 0]).toEqual([0, true]);
});

test('what a studio that does not know the page could not place is given up, and told', () => {
  const link = rig(60);
  link.perform(3);
  expect(link.rejoin()).toBeCloseTo(3, 1);
  link.deliver();
  expect(link.received).toEqual([]);
});
