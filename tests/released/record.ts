/** The record is a folder with a text file of facts for each area of the interface. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compare } from './compare.ts';
import { sorted } from './facts.ts';

export const RECORD = join(import.meta.dirname, 'record');

function compareAreas(folder, present) {
  const files = readdirSync(folder).filter((name) => name.endsWith('.txt'));
  const record = Object.fromEntries(
    files.map((name) => [basename(name, '.txt'), readFileSync(join(folder, name), 'utf8').match(/.+/g) ?? []]),
  );
  return Object.keys({ ...record, ...present }).map((area) => {
    const recorded = record[area] ?? [];
    return { area, recorded, ...compare(recorded, sorted(present[area] ?? [])) };
  });
}

/** `present` holds the facts by area. */
export function checkRecord(folder, present) {
  const areas = compareAreas(folder, present);
  return { broken: areas.flatMap(({ broken }) => broken), added: areas.flatMap(({ added }) => added) };
}

/** Adds what is new and keeps every line. While anything is broken it writes nothing, lest the break become the record. */
export function extendRecord(folder, present) {
  const outcome = checkRecord(folder, present);
  if (outcome.broken.length > 0) return outcome;
  for (const { area, recorded, added } of compareAreas(folder, present)) {
    if (added.length > 0) writeFileSync(join(folder, `${area}.txt`), `${sorted([...recorded, ...added]).join('\n')}\n`);
  }
  return outcome;
}
