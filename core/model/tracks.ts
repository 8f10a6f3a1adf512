import type { Track } from './rig.ts';

type Floats = Float32Array | Float64Array;

/** Single precision puts a key a little off its frame. */
const EARLY = 2e-5;

export function widthOf({ times, values, interpolation }: Track): number {
  return values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
}

function keyAt(times: Float32Array, time: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

function normalise(out: Floats, at: number): void {
  const length = Math.sqrt(out[at] ** 2 + out[at + 1] ** 2 + out[at + 2] ** 2 + out[at + 3] ** 2);
  if (length > 0) for (let part = 0; part < 4; part++) out[at + part] /= length;
}

/** Blends the quaternions at `a[from]` and `b[to]` along the shorter arc. */
export function blendTurns(
  out: Floats,
  at: number,
  a: Floats,
  from: number,
  b: Floats,
  to: number,
  share: number,
): void {
  const dot = a[from] * b[to] + a[from + 1] * b[to + 1] + a[from + 2] * b[to + 2] + a[from + 3] * b[to + 3];
  let first = 1 - share;
  let second = share;
  if (Math.abs(dot) < 0.9995) {
    const angle = Math.acos(Math.abs(dot));
    first = Math.sin(first * angle);
    second = Math.sin(second * angle);
  }
  if (dot < 0) second = -second;
  for (let part = 0; part < 4; part++) out[at + part] = a[from + part] * first + b[to + part] * second;
  normalise(out, at);
}

/** Writes a track's value at `out[at]`. It holds its ends. */
export function sampleTrack(out: Floats, at: number, track: Track, time: number): void {
  const { times, values, interpolation } = track;
  const width = widthOf(track);
  const key = keyAt(times, interpolation === 'step' ? time + EARLY * Math.max(1, time) : time);
  const next = Math.min(key + 1, times.length - 1);
  const span = times[next] - times[key];
  const u = span > 0 && interpolation !== 'step' ? Math.max(0, (time - times[key]) / span) : 0;
  if (interpolation !== 'cubic') {
    const [from, to] = [key * width, next * width];
    if (track.path === 'rotation') return blendTurns(out, at, values, from, values, to, u);
    for (let part = 0; part < width; part++)
      out[at + part] = values[from + part] + (values[to + part] - values[from + part]) * u;
    return;
  }
  for (let part = 0; part < width; part++) {
    const [from, to] = [(3 * key + 1) * width + part, (3 * next + 1) * width + part];
    const bend = span * u * (u - 1) * ((u - 1) * values[from + width] + u * values[to - width]);
    out[at + part] = values[from] + (values[to] - values[from]) * u * u * (3 - 2 * u) + bend;
  }
  if (track.path === 'rotation') normalise(out, at);
}
