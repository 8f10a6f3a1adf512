import type { Samples } from './samples.ts';

/** For each column of a plot, the least and greatest value of one curve. Null where there is no motion. */
export interface Outline {
  min: (number | null)[];
  max: (number | null)[];
}

/** An outline of each number of the value, over equal columns from `from` to `to`. No peak is missed. */
export function outlines(samples: Samples, from: number, to: number, columns: number): Outline[] {
  const { rows, stride, width, count } = samples;
  const result = Array.from({ length: width }, (): Outline => ({ min: [], max: [] }));
  const valueAt = (row: number, part: number, time: number): number => {
    const value = rows[row * stride + 1 + part];
    if (row === count - 1) return value;
    const amount = (time - samples.time(row)) / (samples.time(row + 1) - samples.time(row));
    return value + (rows[(row + 1) * stride + 1 + part] - value) * amount;
  };
  const rounded = (value: number): number => Math.round(value * 1e6) / 1e6;
  for (let column = 0; column < columns; column++) {
    const left = Math.max(from + ((to - from) * column) / columns, samples.time(0));
    const right = Math.min(from + ((to - from) * (column + 1)) / columns, samples.time(count - 1));
    const [first, last] = [samples.indexAt(left), samples.indexAt(right)];
    result.forEach(({ min, max }, part) => {
      if (!(left <= right)) return void (min[column] = max[column] = null);
      const [start, end] = [valueAt(first, part, left), valueAt(last, part, right)];
      let [least, most] = [Math.min(start, end), Math.max(start, end)];
      for (let row = first + 1; row <= last; row++) {
        least = Math.min(least, rows[row * stride + 1 + part]);
        most = Math.max(most, rows[row * stride + 1 + part]);
      }
      min[column] = rounded(least);
      max[column] = rounded(most);
    });
  }
  return result;
}

/** Adds to `summary` at most four rows for each stretch of `seconds`: its first, least, greatest and last values. */
export function summarise(summary: Samples, samples: Samples, seconds: number): void {
  const { rows, stride, width, count } = samples;
  const [least, most] = [new Float64Array(width), new Float64Array(width)];
  const copy = (row: number): void => summary.push(samples.time(row), rows, row * stride + 1);
  for (let first = 0; first < count;) {
    const last = samples.indexAt(samples.time(first) + seconds);
    if (last - first < 4) {
      copy(first++);
      continue;
    }
    least.fill(Infinity);
    most.fill(-Infinity);
    for (let row = first; row <= last; row++) {
      for (let part = 0; part < width; part++) {
        least[part] = Math.min(least[part], rows[row * stride + 1 + part]);
        most[part] = Math.max(most[part], rows[row * stride + 1 + part]);
      }
    }
    copy(first);
    for (const extreme of [least, most]) summary.push(samples.time((first + last) >> 1), extreme);
    copy(last);
    first = last + 1;
  }
}
