/** The curve between two keys, as LightWave shapes it. Tangents are changes over a whole span. Nothing here allocates. */
import type { Key } from './key.ts';

/** A handle shorter than this many seconds counts as this long. */
const SHORTEST_HANDLE = 1e-5;
/** Halvings that find a Bezier's parameter to about 1e-12. */
const BISECTIONS = 40;

/** At a key, on the side of the next key (1) or the previous one (-1), which must exist. */
function tangent(keys: readonly Key[], index: number, side: 1 | -1): number {
  const key = keys[index];
  if (key.span === 'stepped') return 0;
  const length = Math.abs(keys[index + side].time - key.time);
  if (key.span === 'bezier' && key.handles) {
    const time = key.handles[1 + side];
    return (length * key.handles[2 + side]) / (Math.abs(time) < SHORTEST_HANDLE ? SHORTEST_HANDLE : time);
  }
  const previous = keys[Math.max(0, index - 1)];
  const next = keys[Math.min(keys.length - 1, index + 1)];
  const weight = length / (next.time - previous.time);
  if (key.span === 'hermite' && key.tangents) return weight * key.tangents[side > 0 ? 1 : 0];
  if (key.span !== 'smooth' || !key.tcb) return weight * (next.value - previous.value);
  const continuity = key.tcb[1] * side;
  const bias = key.tcb[2];
  const behind = (1 + continuity) * (1 + bias) * (key.value - previous.value);
  const ahead = (1 - continuity) * (1 - bias) * (next.value - key.value);
  return weight * (1 - key.tcb[0]) * (behind + ahead);
}

export function outgoing(keys: readonly Key[], index: number): number {
  return tangent(keys, index, 1);
}

export function incoming(keys: readonly Key[], index: number): number {
  return tangent(keys, index, -1);
}

/** A cubic Bezier from 0 to `end`, with its handles as offsets from those two. */
function bezier(u: number, out: number, into: number, end: number): number {
  return 3 * u * (1 - u) * ((1 - u) * out + u * (end + into)) + u * u * u * end;
}

function bezierChange(keys: readonly Key[], index: number, elapsed: number): number {
  const from = keys[index];
  const to = keys[index + 1];
  const length = to.time - from.time;
  const handles = from.span === 'bezier' ? from.handles : undefined;
  const outTime = handles ? handles[2] : length / 3;
  const inTime = to.handles ? to.handles[0] : -length / 3;
  let u = 0.5;
  for (let count = 0, step = 0.25; count < BISECTIONS; count++, step /= 2) {
    u += bezier(u, outTime, inTime, length) < elapsed ? step : -step;
  }
  const leaving = from.span === 'hermite' && from.tangents ? from.tangents[1] : outgoing(keys, index);
  const inValue = to.handles ? to.handles[1] : -incoming(keys, index + 1) / 3;
  return bezier(u, handles ? handles[3] : leaving / 3, inValue, to.value - from.value);
}

/** The value at a time between a key and the next. */
export function spanValue(keys: readonly Key[], index: number, time: number): number {
  const from = keys[index];
  const to = keys[index + 1];
  if (to.span === 'stepped') return from.value;
  if (to.span === 'bezier') return from.value + bezierChange(keys, index, time - from.time);
  const u = (time - from.time) / (to.time - from.time);
  if (to.span === 'linear') return from.value + (to.value - from.value) * u;
  return from.value + bezier(u, outgoing(keys, index) / 3, -incoming(keys, index + 1) / 3, to.value - from.value);
}
