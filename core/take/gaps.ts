/** A stretch of time in which a device gave nothing usable. */
export type Gap = [start: number, end: number];

/** The parts of gaps that lie in a range, in order, with those that touch made one. */
export function gapsWithin(gaps: readonly Gap[], from: number, to: number): Gap[] {
  const joined: Gap[] = [];
  for (const gap of gaps.toSorted((a, b) => a[0] - b[0])) {
    const [start, end] = [Math.max(from, gap[0]), Math.min(to, gap[1])];
    const last = joined.at(-1);
    if (end <= start) continue;
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/** Such as "2 gaps". */
export function countGaps(gaps: readonly Gap[]): string {
  return `${gaps.length} ${gaps.length === 1 ? 'gap' : 'gaps'}`;
}
