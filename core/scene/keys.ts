import { current, isDraft } from 'immer';
import { z } from 'zod';
import { keySchema, PLAIN_SPANS, type Key } from './key.ts';
import { incoming, outgoing, spanValue } from './spans.ts';

export { PLAIN_SPANS, type Key };

/** In the order of LightWave's codes. `reset` is zero, and `offset` repeats from where the last cycle ended. */
export const BEHAVIOURS = ['reset', 'constant', 'repeat', 'oscillate', 'offset', 'linear'] as const;

/** A channel's own animation: keys in rising time (seconds), and what it does before and after them. */
export const envelopeSchema = z.object({
  keys: z.array(keySchema).min(1),
  before: z.enum(BEHAVIOURS).default('constant'),
  after: z.enum(BEHAVIOURS).default('constant'),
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

function valueWithin(keys: readonly Key[], time: number): number {
  const index = Math.max(0, keyIndexAt(keys, time));
  return index === keys.length - 1 || time <= keys[index].time ? keys[index].value : spanValue(keys, index, time);
}

/** Allocates nothing. A lone key holds at all times. */
export function evaluateEnvelope({ keys, before, after }: Envelope, time: number): number {
  const end = keys.length - 1;
  const first = keys[0];
  const last = keys[end];
  if (first.time === last.time) return last.value;
  if (time >= first.time && time <= last.time) return valueWithin(keys, time);
  const early = time < first.time;
  const length = last.time - first.time;
  const cycles = Math.floor((time - first.time) / length);
  const wrapped = time - cycles * length;
  switch (early ? before : after) {
    case 'reset':
      return 0;
    case 'constant':
      return early ? first.value : last.value;
    case 'repeat':
      return valueWithin(keys, wrapped);
    case 'oscillate':
      return valueWithin(keys, cycles % 2 === 0 ? wrapped : first.time + last.time - wrapped);
    case 'offset':
      return valueWithin(keys, wrapped) + cycles * (last.value - first.value);
    case 'linear':
      return early
        ? first.value + (outgoing(keys, 0) * (time - first.time)) / (keys[1].time - first.time)
        : last.value + (incoming(keys, end) * (time - last.time)) / (last.time - keys[end - 1].time);
  }
}

/** The same curve with every value multiplied, as for another unit. Tangents and handles follow. */
export function scaleEnvelope(envelope: Envelope, factor: number): Envelope {
  const scale = (value: number): number => value * factor + 0;
  const keys = envelope.keys.map((key) => {
    const { tangents, handles } = key;
    const scaled = { ...key, value: scale(key.value) };
    if (tangents) scaled.tangents = [scale(tangents[0]), scale(tangents[1])];
    if (handles) scaled.handles = [handles[0], scale(handles[1]), handles[2], scale(handles[3])];
    return scaled;
  });
  return { ...envelope, keys };
}

/** Shortens a handle that reaches past `time`, keeping its slope: the curve would otherwise fold back on itself. */
function fitHandle(key: Key, at: 0 | 2, time: number): Key {
  const share = key.handles ? Math.abs((time - key.time) / key.handles[at]) : 1;
  if (!key.handles || !(share < 1)) return key;
  const handles: Key['handles'] = [...key.handles];
  handles[at] *= share;
  handles[at + 1] *= share;
  return { ...key, handles };
}

/** The keys as a plain list, to make a new one from. In a draft, every key that moved up would cost a patch. */
export function copyOfKeys({ keys }: Envelope): Key[] {
  return [...(isDraft(keys) ? current(keys) : keys)];
}

/** Frozen, so that an edit does not go through them all. A bake leaves up to 100,000. */
export function sealedKeys(keys: Key[]): Key[] {
  return Object.freeze(keys) as Key[];
}

/** Adds a key, or changes the value of the one that is there. */
export function setKey(envelope: Envelope, time: number, value: number): void {
  const index = keyIndexAt(envelope.keys, time + KEY_TOLERANCE);
  if (index >= 0 && time - envelope.keys[index].time <= KEY_TOLERANCE) {
    const key = envelope.keys[index];
    if (key.value === value) return;
    if (Object.isFrozen(envelope.keys)) envelope.keys = copyOfKeys(envelope);
    envelope.keys[index] = { ...key, value };
    return;
  }
  const keys = copyOfKeys(envelope);
  if (index >= 0) keys[index] = fitHandle(keys[index], 2, time);
  if (index + 1 < keys.length) keys[index + 1] = fitHandle(keys[index + 1], 0, time);
  keys.splice(index + 1, 0, { time, value, span: keys[index + 1]?.span ?? 'smooth' });
  envelope.keys = sealedKeys(keys);
}
