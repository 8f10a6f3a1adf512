/** A usual set of cine primes, in millimetres. */
export const PRIMES = [12, 14, 16, 18, 21, 25, 28, 32, 35, 40, 50, 65, 75, 85, 100, 135, 150, 200];

/** A focal length that is worked out from a zoom factor is seldom exact. */
const SAME_LENS = 0.01;

/** The next prime in that direction. Past the last one, the focal length stays. */
export function nextPrime(millimetres: number, direction: 'longer' | 'wider', primes: readonly number[]): number {
  const sorted = primes.toSorted((a, b) => a - b);
  const next =
    direction === 'longer'
      ? sorted.find((prime) => prime > millimetres + SAME_LENS)
      : sorted.findLast((prime) => prime < millimetres - SAME_LENS);
  return next ?? millimetres;
}
