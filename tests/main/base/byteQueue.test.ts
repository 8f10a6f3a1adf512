import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteQueue } from '../../../main/base/byteQueue.ts';

const pattern = (length, seed) => Buffer.alloc(length, `${seed} is the seed of this run;`);

test('what is held reads back as it was pushed, however blocks are shared and used again', () => {
  const step = fc.record({ length: fc.oneof(fc.nat(100), fc.nat(600_000)), keep: fc.nat(5) });
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 25 }), (steps) => {
      const queue = new ByteQueue();
      let held = [];
      for (const [seed, { length, keep }] of steps.entries()) {
        const bytes = pattern(length, seed);
        held = [...held, { at: queue.push(bytes), bytes }].slice(-1 - keep);
        queue.release(held[0].at);
        for (const { at, bytes } of held) expect(bytes.equals(queue.read(at, bytes.length))).toBe(true);
      }
    }),
    { numRuns: 20 },
  );
});

test('a copy outlives its bytes, which cannot be read again', () => {
  const queue = new ByteQueue();
  const at = queue.push(pattern(300_000, 1));
  const copy = queue.read(at, 300_000);
  queue.release(queue.end);
  queue.push(pattern(900_000, 2));
  expect(pattern(300_000, 1).equals(copy)).toBe(true);
  expect(() => queue.read(at, 1)).toThrow('not held');
  expect(() => queue.read(queue.end, 1)).toThrow('not held');
});
