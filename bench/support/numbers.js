/** The nearest-rank percentile. */
export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];
}

export const median = (values) => percentile(values, 0.5);

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Numbers from 0 to 1 that are the same in every run. */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Milliseconds since 1970, which other processes can read too. */
export const wallTime = () => performance.timeOrigin + performance.now();

export async function elapsedMs(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** Processor time, which other programs on the machine disturb less. */
export function processorMs(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** The median of what each contender measures. They take turns, so that a busy moment falls on all alike. */
export async function inTurns(rounds, contenders) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results.map(median);
}

/** Writes a hand-held move: metres in `pose[0..2]` and degrees in `pose[3..5]`. No number repeats. */
export function handheld(pose, time) {
  for (let part = 0; part < 6; part++) {
    const sway = Math.sin(time * (0.5 + 0.13 * part) + part) + 0.1 * Math.sin(time * (3.1 + 0.7 * part));
    pose[part] = sway * (part < 3 ? 1 : 30);
  }
  return pose;
}
