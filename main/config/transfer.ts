/** Carries settings from one computer to another. */
import { dirname } from 'node:path';
import { UserError } from '../../core/base/errors.ts';
import type { ImportedSettings } from '../../core/protocol/settings.ts';
import { isSameFile, writeWhole } from '../base/files.ts';
import type { ListedSection } from './preferences.ts';
import type { Settings } from './settings.ts';
import { FORMAT, formatStored, isNewer, readStored, withUnknownKeys, type Stored } from './stored.ts';

function keptAtHome({ fields = [] }: ListedSection): string[] {
  return fields.filter((spec) => spec.secret || spec.local).map((spec) => spec.name);
}

export async function exportSettings(settings: Settings, sections: ListedSection[], path: string): Promise<void> {
  if (isSameFile(dirname(path), settings.folder) && /[\\/]settings(\.[^\\/]+)?\.json$/i.test(path)) {
    throw new UserError(`${path} is a name that the studio uses for its own settings. Choose another.`);
  }
  const exported = sections.map((section): [string, Stored] => {
    const value = structuredClone(settings.get(section)) as Stored;
    for (const name of keptAtHome(section)) Reflect.deleteProperty(value, name);
    section.redact?.(value);
    return [section.name, value];
  });
  await writeWhole(path, formatStored({ format: FORMAT, ...Object.fromEntries(exported) }));
}

function validated(section: ListedSection, raw: unknown, path: string): Stored {
  const result = section.schema.safeParse(raw);
  if (result.success) return withUnknownKeys(result.data, raw) as Stored;
  const [issue] = result.error.issues;
  const where = [section.name, ...issue.path].join('.');
  throw new UserError(`Nothing was imported: in ${path}, ${where} is not valid (${issue.message}).`);
}

/** Sections that nothing here declares are passed over: there is no telling what they would switch on. */
export async function importSettings(
  settings: Settings,
  sections: ListedSection[],
  path: string,
): Promise<ImportedSettings> {
  const stored = await readStored(path);
  if (isNewer(stored)) throw new UserError(`${path} comes from a newer release of Backlot. Nothing was imported.`);
  const found = sections.filter((section) => Object.hasOwn(stored, section.name));
  if (found.length === 0) throw new UserError(`${path} holds no Backlot settings.`);

  const now: Stored = {};
  const atNextStart: Stored = {};
  const notes: string[] = [];
  for (const section of found) {
    const current = settings.get(section) as Stored;
    const value = validated(section, stored[section.name], path);
    for (const name of keptAtHome(section)) value[name] = current[name];
    const note = section.disarm?.(value, current);
    if (note) notes.push(note);
    (section.readAtStart ? atNextStart : now)[section.name] = value;
  }
  await settings.replace(now, atNextStart);

  const waiting = found.filter((section) => section.readAtStart).map((section) => section.label);
  if (waiting.length > 0) notes.unshift(`Restart Backlot for these to take effect: ${waiting.join(', ')}.`);
  const others = Object.keys(stored).filter((name) => name !== 'format' && !found.some((s) => s.name === name));
  if (others.length > 0) notes.push(`Passed over: ${others.join(', ').slice(0, 300)}.`);
  return { sections: found.map((section) => section.label), notes };
}
