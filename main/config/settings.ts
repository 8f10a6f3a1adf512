import { mkdir, rename } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import type { z } from 'zod';
import { codeOf } from '../../core/errors.ts';
import { Signal } from '../../core/signal.ts';
import { fileError, readText, writeWhole } from '../files.ts';

/** A named part of the user's settings. Its schema gives the defaults when parsing `{}`. */
export interface SettingsSection<T> {
  name: string;
  schema: z.ZodType<T>;
}

const FORMAT = 1;
const MAX_BYTES = 16 * 2 ** 20;

export function configFolder(chosen?: string): string {
  return resolve(chosen ?? envPaths('backlot', { suffix: '' }).config);
}

type Stored = Record<string, unknown>;

/** Undefined when the file is not a JSON object. */
async function readStored(path: string): Promise<Stored | undefined> {
  let text: string;
  try {
    text = await readText(path, MAX_BYTES);
  } catch (error) {
    if (codeOf((error as Error).cause) === 'ENOENT') return {};
    throw error;
  }
  try {
    const stored: unknown = JSON.parse(text);
    return stored && typeof stored === 'object' && !Array.isArray(stored) ? (stored as Stored) : undefined;
  } catch {
    return undefined;
  }
}

/** The user's settings: one JSON file of sections. Sections that this release does not know are kept. */
export class Settings {
  readonly folder: string;
  /** What the user should be told about the file. */
  readonly warnings: string[] = [];
  /** With the section's name, once its new value can be read. */
  readonly changed = new Signal<string>();
  readonly #path: string;
  readonly #parsed = new Map<string, unknown>();
  readonly #unsaved = new Set<string>();
  #stored: Stored = {};
  #writing: Promise<void> = Promise.resolve();

  private constructor(folder: string) {
    this.folder = folder;
    this.#path = join(folder, 'settings.json');
  }

  static async open(folder: string): Promise<Settings> {
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      throw fileError('create the settings folder', folder, error);
    });
    const settings = new Settings(folder);
    const stored = await readStored(settings.#path);
    if (stored) settings.#stored = stored;
    else await settings.#setAside();
    return settings;
  }

  get<T>(section: SettingsSection<T>): T {
    if (!this.#parsed.has(section.name)) {
      const result = section.schema.safeParse(this.#stored[section.name] ?? {});
      if (!result.success) {
        const kept = `${section.name}.damaged`;
        this.#stored[kept] = this.#stored[section.name];
        this.#unsaved.add(kept);
        this.warnings.push(
          `The "${section.name}" settings were not valid and are reset. The old ones stay as "${kept}".`,
        );
      }
      this.#parsed.set(section.name, result.data ?? section.schema.parse({}));
    }
    return this.#parsed.get(section.name) as T;
  }

  /** Takes effect at once. Resolves when it is on the disk. */
  update<T>(section: SettingsSection<T>, change: (value: T) => void): Promise<void> {
    const value = structuredClone(this.get(section));
    change(value);
    this.#parsed.set(section.name, value);
    this.#stored[section.name] = value;
    this.#unsaved.add(section.name);
    const written = this.#writing.then(() => this.#write());
    this.#writing = written.catch(() => {});
    this.changed.emit(section.name);
    return written;
  }

  /** Resolves when no write is under way. */
  idle(): Promise<void> {
    return this.#writing;
  }

  /** Writes only the changed sections over what is there, since another studio may share the file. */
  async #write(): Promise<void> {
    const names = [...this.#unsaved];
    if (names.length === 0) return;
    this.#unsaved.clear();
    try {
      const merged: Stored = { format: FORMAT, ...((await readStored(this.#path)) ?? this.#stored) };
      for (const name of names) merged[name] = this.#stored[name];
      await writeWhole(this.#path, `${JSON.stringify(merged, null, 2)}\n`, 0o600);
    } catch (error) {
      for (const name of names) this.#unsaved.add(name);
      throw error;
    }
  }

  async #setAside(): Promise<void> {
    const aside = join(this.folder, `settings.damaged-${Date.now()}.json`);
    await rename(this.#path, aside);
    this.warnings.push(`The settings file was damaged and is kept as ${aside}. The studio uses its defaults.`);
  }
}
