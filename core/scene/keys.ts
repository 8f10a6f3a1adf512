import { z } from 'zod';

/** `span` shapes the stretch that ends at this key. */
export const keySchema = z.object({
  time: z.number(),
  value: z.number(),
  span: z.enum(['smooth', 'linear', 'stepped']),
});
export type Key = z.infer<typeof keySchema>;

/** A channel's own animation: keys in rising time (seconds), and what it does before and after them. */
export const envelopeSchema = z.object({
  keys: z.array(keySchema).min(1),
  before: z.enum(['constant', 'linear']).default('constant'),
  after: z.enum(['constant', 'linear']).default('constant'),
});
export type Envelope = z.infer<typeof envelopeSchema>;

/** Keys closer than this are the same key. */
export const KEY_TOLERANCE = 1e-6;

/** The index of the last key at or before `time`, or -1. */
export function keyIndexAt(keys: readonly Key[], time: number): number {
  let low = -1;
  let high = keys.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keys[middle].time <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Change per second at a key, from its neighbours. */
function slopeAt(keys: readonly Key[], index: number): number {
  const before = keys[Math.max(0, index - 1)];
  const after = keys[Math.min(keys.length - 1, index + 1)];
  return before === after ? 0 : (after.value - before.value) / (after.time - before.time);
}

export function evaluateEnvelope(envelope: Envelope, time: number): number {
  const { keys } = envelope;
  const index = keyIndexAt(keys, time);
  if (index < 0 || index === keys.length - 1) {
    const end = Math.max(0, index);
    const slope = (index < 0 ? envelope.before : envelope.after) === 'linear' ? slopeAt(keys, end) : 0;
    return keys[end].value + slope * (time - keys[end].time);
  }
  const from = keys[index];
  const to = keys[index + 1];
  if (to.span === 'stepped') return from.value;
  const length = to.time - from.time;
  const u = (time - from.time) / length;
  if (to.span === 'linear') return from.value + (to.value - from.value) * u;
  return (
    from.value +
    (to.value - from.value) * u * u * (3 - 2 * u) +
    length * u * (u - 1) * ((u - 1) * slopeAt(keys, index) + u * slopeAt(keys, index + 1))
  );
}

/** Adds a key, or changes the value of the one that is there. */
export function setKey(envelope: Envelope, time: number, value: number): void {
  const index = keyIndexAt(envelope.keys, time + KEY_TOLERANCE);
  if (index >= 0 && time - envelope.keys[index].time <= KEY_TOLERANCE) envelope.keys[index].value = value;
  else envelope.keys.splice(index + 1, 0, { time, value, span: envelope.keys[index + 1]?.span ?? 'smooth' });
}
