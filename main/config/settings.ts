import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import envPaths from 'env-paths';
import type { z } from 'zod';
import { messageOf } from '../../core/base/errors.ts';
import { Signal } from '../../core/base/signal.ts';
import { fileError } from '../base/files.ts';
import { SettingsFile } from './settingsFile.ts';
import { isTable, salvage, type Stored } from './stored.ts';

/** A named part of the user's settings. Its schema gives the defaults when parsing `{}`. */
export interface SettingsSection<T> {
  name: string;
  schema: z.ZodType<T>;
}

/** Holds imported sections until the next start, where their running owners cannot save over them. */
const AT_NEXT_START = 'imported.pending';
const MOST_ENTRIES_NAMED = 5;

export function configFolder(chosen?: string): string {
  return resolve(chosen ?? envPaths('backlot', { suffix: '' }).config);
}

/** The user's settings: one JSON file of sections. Whatever this release does not know is kept. */
export class Settings {
  readonly folder: string;
  /** What the user should be told about the file. */
  readonly warnings: string[] = [];
  /** When there is a new warning. */
  readonly warned = new Signal();
  /** With the section's name, once its new value can be read. */
  readonly changed = new Signal<string>();
  readonly #file: SettingsFile;
  readonly #parsed = new Map<string, { schema: unknown; value: unknown }>();
  readonly #unsaved = new Set<string>();
  #stored = new Map<string, unknown>();
  #writing: Promise<void> = Promise.resolve();

  private constructor(folder: string) {
    this.folder = folder;
    this.#file = new SettingsFile(folder, (text) => this.#warn(text));
  }

  static async open(folder: string): Promise<Settings> {
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      throw fileError('create the settings folder', folder, error);
    });
    const settings = new Settings(folder);
    settings.#stored = new Map(Object.entries((await settings.#file.read()) ?? {}));
    const pending = settings.#stored.get(AT_NEXT_START);
    if (isTable(pending)) {
      await settings
        .#store({ ...pending, [AT_NEXT_START]: undefined })
        .catch((error: unknown) => settings.#warn(messageOf(error)));
    }
    return settings;
  }

  get<T>({ name, schema }: SettingsSection<T>): T {
    const known = this.#parsed.get(name);
    if (known?.schema === schema) return known.value as T;
    const raw = this.#stored.get(name) ?? {};
    const { value, dropped } = salvage(schema, raw);
    this.#parsed.set(name, { schema, value });
    if (dropped.length > 0) {
      const kept = `${name}.damaged`;
      this.#stored.set(kept, raw).set(name, value);
      this.#unsaved.add(kept).add(name);
      const which = dropped.slice(0, MOST_ENTRIES_NAMED).join(', ') + (dropped.length > MOST_ENTRIES_NAMED ? '…' : '');
      this.#warn(`Some "${name}" settings are not valid and are left out (${which}). The old ones stay as "${kept}".`);
    }
    return value;
  }

  /** Takes effect at once. Resolves when it is on the disk. */
  update<T>(section: SettingsSection<T>, change: (value: T) => void): Promise<void> {
    const value = structuredClone(this.get(section));
    change(value);
    const written = this.#store({ [section.name]: value });
    this.#parsed.set(section.name, { schema: section.schema, value });
    this.changed.emit(section.name);
    return written;
  }

  /** Replaces whole sections in one write, some now and some at the next start. If it fails, nothing changes. */
  async replace(now: Stored, atNextStart: Stored): Promise<void> {
    const waiting = this.#stored.get(AT_NEXT_START);
    const sections = { ...now, [AT_NEXT_START]: { ...(isTable(waiting) ? waiting : {}), ...atNextStart } };
    await this.#queue(async () => {
      await this.#write(sections);
      this.#adopt(sections);
    });
    for (const name of Object.keys(now)) this.changed.emit(name);
  }

  /** Resolves when no write is under way. */
  idle(): Promise<void> {
    return this.#writing;
  }

  #warn(text: string): void {
    this.warnings.push(text);
    this.warned.emit();
  }

  #adopt(sections: Stored): void {
    for (const [name, value] of Object.entries(sections)) {
      this.#stored.set(name, value);
      this.#parsed.delete(name);
    }
  }

  #store(sections: Stored): Promise<void> {
    this.#adopt(sections);
    for (const name of Object.keys(sections)) this.#unsaved.add(name);
    return this.#queue(async () => (this.#unsaved.size > 0 ? this.#write() : undefined));
  }

  #queue(work: () => Promise<void>): Promise<void> {
    const done = this.#writing.then(work);
    this.#writing = done.catch(() => {});
    return done;
  }

  /** Writes only the changed sections over what is there, since another studio may share the file. */
  async #write(replacements: Stored = {}): Promise<void> {
    const names = [...this.#unsaved];
    this.#unsaved.clear();
    try {
      const onDisk = (await this.#file.read()) ?? Object.fromEntries(this.#stored);
      const changed = Object.fromEntries(names.map((name) => [name, this.#stored.get(name)]));
      await this.#file.write({ ...onDisk, ...changed, ...replacements });
    } catch (error) {
      for (const name of names) this.#unsaved.add(name);
      throw error;
    }
  }
}
