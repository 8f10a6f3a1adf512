import { expect, test } from 'vitest';
import { addItem } from '../../../core/project/build.ts';
import { emptyProject } from '../../../core/project/project.ts';
import { reparented } from '../../../core/project/reparent.ts';
import { envelopeSchema, evaluateEnvelope, scaleEnvelope, setKey } from '../../../core/scene/keys.ts';
import { Stage } from '../../../core/scene/stage.ts';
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

const curve = (...keys) =>
  envelopeSchema.parse({ keys: keys.map(([time, value, span, shape]) => ({ time, value, span, ...shape })) });

test.each([
  ['reset', [0, 0, 0, 0]],
  ['constant', [10, 10, 14, 14]],
  ['repeat', [13, 13, 11, 11]],
  ['oscillate', [13, 11, 13, 11]],
  ['offset', [5, 9, 15, 19]],
  ['linear', [5, 9, 15, 19]],
])('%s before and after keys that do not start at zero', (behaviour, values) => {
  const envelope = { ...curve([1, 10, 'linear'], [3, 14, 'linear']), before: behaviour, after: behaviour };
  expect(at(envelope, -1.5, 0.5, 3.5, 5.5, 1, 3)).toEqual(closeTo([...values, 10, 14], 12));
});

// Halfway along a span the value is the mean of its ends plus (out - in) / 8.
test.each([
  ['smooth', { tcb: [1, 0, 0] }, 0, 0],
  ['smooth', { tcb: [0, -1, 0] }, 2, 6],
  ['smooth', { tcb: [0, 0, 1] }, 2, 2],
  ['hermite', { tangents: [6, -4] }, 3, -2],
  ['bezier', { handles: [-1 / 3, -1, 0.5, 4] }, 3, 8],
])('the tangents of a %s key with %j', (span, shape, into, out) => {
  const envelope = curve([0, 0, 'smooth'], [1, 2, span, shape], [2, 8, 'smooth']);
  expect(at(envelope, 0.5, 1.5)).toEqual(closeTo([1 + (2 - into) / 8, 5 + (out - 6) / 8], 9));
  expect(at(scaleEnvelope(envelope, -3), 0.3, 1.7)).toEqual(
    closeTo(
      at(envelope, 0.3, 1.7).map((value) => value * -3),
      9,
    ),
  );
});

const eased = () =>
  curve([0, 0, 'bezier', { handles: [0, 0, 0.9, 0.3] }], [1, 1, 'bezier', { handles: [-0.2, 0, 0, 0] }]);

test('a Bezier span is a curve in time and value', () => {
  // At the parameter 1/2 the four points weigh 1, 3, 3 and 1.
  expect(at(eased(), (3 * 0.9 + 3 * 0.8 + 1) / 8)).toEqual(closeTo([(3 * 0.3 + 3 + 1) / 8], 9));
});

test('a key inside a Bezier span is passed through, and shortens the handle that would overshoot it', () => {
  const envelope = eased();
  setKey(envelope, 0.3, 5);
  expect(envelope.keys[0].handles).toEqual(closeTo([0, 0, 0.3, 0.1], 12));
  expect(at(envelope, 0.3 - 1e-9, 0.3, 0.3 + 1e-9)).toEqual(closeTo([5, 5, 5], 6));
});

test('a curve keeps its shape under a parent that only stands elsewhere', () => {
  const project = emptyProject();
  const parent = addItem(project, 'null', 'Parent', { values: { 'Position.X': 2 } });
  const child = addItem(project, 'null', 'Child', { envelopes: { 'Position.X': eased() } });
  const { item } = reparented(new Stage([parent, child]), child, parent, 0);
  expect(at(item.envelopes['Position.X'], 0.4)[0]).toBeCloseTo(at(eased(), 0.4)[0] - 2, 9);
});
