import { expect, test } from 'vitest';
import { envelopeSchema, evaluateEnvelope, setKey } from '../../../core/scene/keys.ts';
import { closeTo } from '../../support/studio.ts';

const squares = (span, ends = {}) =>
  envelopeSchema.parse({ keys: [0, 1, 2, 3].map((time) => ({ time, value: time ** 2, span })), ...ends });
const at = (envelope, ...times) => times.map((time) => evaluateEnvelope(envelope, time));

test.each([
  ['stepped', [1, 1, 4]],
  ['linear', [1, 1.75, 4]],
  // Central differences are exact for a parabola, so the spline is the parabola.
  ['smooth', [1, 1.25 ** 2, 4]],
])('a %s span', (span, values) => expect(at(squares(span), 1, 1.25, 2)).toEqual(closeTo(values, 12)));

test('the ends hold or go straight on', () => {
  expect(at(squares('linear'), -2, 5)).toEqual([0, 9]);
  expect(at(squares('linear', { before: 'linear', after: 'linear' }), -2, 5)).toEqual([-2, 19]);
  expect(at({ keys: [{ time: 1, value: 7, span: 'smooth' }], before: 'linear', after: 'linear' }, 0, 2)).toEqual([
    7, 7,
  ]);
});

test('setting a key replaces the one that is there, or inserts one in order', () => {
  const envelope = squares('linear');
  for (const time of [1 - 1e-9, 2.5, -1]) setKey(envelope, time, 50);
  expect(envelope.keys.map((key) => `${key.time}:${key.value}`).join(' ')).toBe('-1:50 0:0 1:50 2:4 2.5:50 3:9');
});
