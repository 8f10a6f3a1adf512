import { distance } from 'fastest-levenshtein';
import { UserError } from './errors.ts';

/** What all spellings of a name have in common. */
export function nameKey(name: string): string {
  return name.toLowerCase();
}

export function sameName(a: string, b: string): boolean {
  return nameKey(a) === nameKey(b);
}

/** `wanted`, or `wanted (2)` and so on when it is taken in any letter case. */
export function uniqueName(wanted: string, taken: Iterable<string>): string {
  const used = new Set([...taken].map(nameKey));
  return freeName(wanted, (key) => used.has(key));
}

/** As `uniqueName`, where the names are too many to list. `isTaken` is asked about a `nameKey`. */
export function freeName(wanted: string, isTaken: (key: string) => boolean): string {
  let name = wanted;
  for (let number = 2; isTaken(nameKey(name)); number++) name = `${wanted} (${number})`;
  return name;
}

/** The candidate that `typed` is most likely a slip for, if any is close. */
export function nearestName(typed: string, candidates: readonly string[]): string | undefined {
  const lower = typed.toLowerCase().slice(0, 100);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(lower.length / 3)) + 1;
  for (const candidate of candidates) {
    const gap = distance(lower, candidate.toLowerCase());
    if (gap < bestDistance) [best, bestDistance] = [candidate, gap];
  }
  return best;
}

const MOST_CHOICES_LISTED = 12;

/** Finds by name in any letter case, or throws an error that offers the nearest name or the choices. */
export function findNamed<T>(noun: string, name: string, all: Iterable<T>, nameOf: (entry: T) => string): T {
  const entries = [...all];
  const found = entries.find((entry) => nameOf(entry) === name) ?? entries.find((e) => sameName(nameOf(e), name));
  if (found !== undefined) return found;
  const names = entries.map(nameOf);
  const nearest = nearestName(name, names);
  let hint = '';
  if (nearest) hint = ` Did you mean "${nearest}"?`;
  else if (names.length > 0 && names.length <= MOST_CHOICES_LISTED) hint = ` Choose from: ${names.join(', ')}.`;
  throw new UserError(`There is no ${noun} named ${JSON.stringify(name.slice(0, 200))}.${hint}`);
}
