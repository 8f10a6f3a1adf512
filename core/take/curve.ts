/** Reading one curve, given as rising times and a value for each. */

/** The last of the times at or before `time`, or the first. */
function rowAt(times: Float64Array, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** It holds at both ends. */
export function valueAt(times: Float64Array, values: Float64Array, time: number, row = rowAt(times, time)): number {
  if (row === times.length - 1 || time <= times[row]) return values[row];
  return values[row] + ((values[row + 1] - values[row]) * (time - times[row])) / (times[row + 1] - times[row]);
}
