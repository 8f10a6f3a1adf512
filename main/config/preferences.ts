/** Sections that declare their fields, so that Preferences and the commands can edit them. */
import { z } from 'zod';
import { UserError } from '../../core/base/errors.ts';
import type { SettingSpec, SettingValue } from '../../core/protocol/settings.ts';
import { parseProperty } from '../../core/syntax/properties.ts';
import type { SettingsSection } from './settings.ts';

const MAX_ENTRIES = 1000;

/** A section that is exported and imported. With `fields`, Preferences shows it too. */
export interface ListedSection<T = unknown> extends SettingsSection<T> {
  label: string;
  help?: string;
  fields?: readonly SettingSpec[];
  /** Its owner reads it only on starting, so an import waits for the next start. */
  readAtStart?: boolean;
  /** Takes out of a copy what must not leave this computer. */
  redact?(value: T): void;
  /** Switches off, in imported values, whatever needs the user's consent. Says what, if there was any. */
  disarm?(imported: T, current: T): string | undefined;
}

type ValueOf<Spec extends SettingSpec> = Spec extends { shape: 'list' }
  ? string[]
  : Spec extends { shape: 'table' }
    ? Record<string, string>
    : Spec['default'] extends boolean
      ? boolean
      : Spec['default'] extends number
        ? number
        : string;

export type ValuesOf<Fields extends readonly SettingSpec[]> = {
  -readonly [Spec in Fields[number] as Spec['name']]: ValueOf<Spec>;
};

function schemaOf(spec: SettingSpec): z.ZodType {
  if (spec.shape === 'list') return z.array(z.string());
  if (spec.shape === 'table') return z.record(z.string(), z.string());
  if (typeof spec.default === 'boolean') return z.boolean();
  if (typeof spec.default === 'string') return spec.choices ? z.enum(spec.choices) : z.string();
  const { min = -1e9, max = 1e9, whole } = spec;
  return (whole ? z.int() : z.number()).min(min).max(max);
}

/** Add the result to `builtInSections` or `workspace.settingsSections`, and read it with `settings.get`. */
export function preferences<const Fields extends readonly SettingSpec[]>(declaration: {
  name: string;
  label: string;
  help?: string;
  fields: Fields;
}): ListedSection<ValuesOf<Fields>> {
  const shape = declaration.fields.map((spec): [string, z.ZodType] => [
    spec.name,
    schemaOf(spec).default(() => structuredClone(spec.default)),
  ]);
  const schema: z.ZodType = z.looseObject(Object.fromEntries(shape));
  return { ...declaration, schema: schema as z.ZodType<ValuesOf<Fields>> };
}

/** Converts the words of a command, or throws an error that says what the setting takes. */
export function parseSetting(spec: SettingSpec, words: string[], current: SettingValue): SettingValue {
  if (!spec.shape) {
    if (words.length !== 1) throw new UserError(`${spec.name} takes one value. Put quotes around text with spaces.`);
    return parseProperty(spec, words[0], typeof current === 'object' ? undefined : current);
  }
  if (words.length > (spec.shape === 'list' ? 1 : 2) * MAX_ENTRIES) {
    throw new UserError(`${spec.name} holds at most ${MAX_ENTRIES} entries.`);
  }
  if (spec.shape === 'list') return words;
  if (words.length % 2 === 1) throw new UserError(`${spec.name} needs a value for "${words.at(-1)?.slice(0, 60)}".`);
  const table = new Map<string, string>();
  for (let index = 0; index < words.length; index += 2) {
    const key = words[index].trim();
    if (key === '' || key === '__proto__') throw new UserError(`"${key}" cannot be a key of ${spec.name}.`);
    if (table.has(key)) throw new UserError(`${spec.name} has the key "${key.slice(0, 60)}" twice.`);
    table.set(key, words[index + 1]);
  }
  return Object.fromEntries(table);
}
