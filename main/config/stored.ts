/** Settings as they lie in a file, and how much of them a schema can accept. */
import type { z } from 'zod';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { readText } from '../base/files.ts';

export const FORMAT = 1;
export const MAX_BYTES = 16 * 2 ** 20;
const MAX_DEPTH = 200;
const MAX_REPAIR_ROUNDS = 50;

export type Stored = Record<string, unknown>;

export function isTable(value: unknown): value is Stored {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isNewer({ format }: Stored): boolean {
  return typeof format === 'number' && format > FORMAT;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(inner, levels - 1));
}

/** An error from the system has a `cause`; one about the content has none. */
export async function readStored(path: string): Promise<Stored> {
  const text = await readText(path, MAX_BYTES);
  const refusal = (why: string): UserError => new UserError(`${path} is not a settings file: ${why}.`);
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch (error) {
    throw refusal(text.trim() === '' ? 'it is empty' : messageOf(error).replace(/\s+/g, ' '));
  }
  if (!isTable(stored)) throw refusal('it holds no sections');
  if (isDeeperThan(stored, MAX_DEPTH)) throw refusal(`it is nested more than ${MAX_DEPTH} deep`);
  return stored;
}

export function formatStored(stored: Stored): string {
  return `${JSON.stringify(stored, null, 2)}\n`;
}

/** Puts back, at every level, the keys that a schema left out. */
export function withUnknownKeys<T>(parsed: T, raw: unknown): T {
  if (Array.isArray(parsed) && Array.isArray(raw) && parsed.length === raw.length) {
    return parsed.map((entry: unknown, index) => withUnknownKeys(entry, raw[index])) as T;
  }
  if (!isTable(parsed) || !isTable(raw)) return parsed;
  const known = Object.entries(parsed).map(([key, value]) => [key, withUnknownKeys(value, raw[key])]);
  return { ...raw, ...Object.fromEntries(known) } as T;
}

interface Place {
  holder: object;
  key: PropertyKey;
  name: string;
}

/** The innermost entry of a list on the path, since half an entry may mean something else. Else the value itself. */
function placeToDrop(root: unknown, path: readonly PropertyKey[]): Place | undefined {
  const places: Place[] = [];
  let holder = root;
  for (const [depth, key] of path.entries()) {
    if (typeof holder !== 'object' || holder === null || !Object.hasOwn(holder, key)) break;
    places.push({ holder, key, name: path.slice(0, depth + 1).join('.') });
    holder = Reflect.get(holder, key);
  }
  return places.findLast((place) => Array.isArray(place.holder)) ?? places.at(-1);
}

/** Parses a section without the entries that are not valid, and names those. */
export function salvage<T>(schema: z.ZodType<T>, raw: unknown): { value: T; dropped: string[] } {
  const rest = structuredClone(raw);
  const dropped = new Set<string>();
  for (let round = 0; round < MAX_REPAIR_ROUNDS; round++) {
    const result = schema.safeParse(rest);
    if (result.success) return { value: withUnknownKeys(result.data, rest), dropped: [...dropped] };
    const places = result.error.issues.flatMap((issue) => placeToDrop(rest, issue.path) ?? []);
    if (places.length === 0) break;
    for (const { holder, key, name } of places) {
      Reflect.deleteProperty(holder, key);
      dropped.add(name);
    }
    for (const list of new Set(places.map((place) => place.holder))) {
      if (!Array.isArray(list)) continue;
      const kept: unknown[] = Object.values(list);
      list.length = 0;
      for (const entry of kept) list.push(entry);
    }
  }
  return { value: schema.parse({}), dropped: ['all of them'] };
}
