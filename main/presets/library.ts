import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { codeOf, messageOf, UserError } from '../../core/base/errors.ts';
import { findNamed, sameName } from '../../core/base/names.ts';
import type { PresetInfo } from '../../core/commands/presets.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import { builtInPresets } from '../../core/presets/builtIn.ts';
import { mainDevice } from '../../core/presets/devices.ts';
import { parsePreset, PRESET_EXTENSION, type Preset } from '../../core/presets/preset.ts';
import { fileError, readText, writeWhole } from '../base/files.ts';

const MAX_BYTES = 8 * 2 ** 20;
const SUFFIX = `.${PRESET_EXTENSION}`;
/** What some system refuses in the name of a file. */
const UNSAFE_NAME = /[\p{Cc}<>:"/\\|?*]|^\.|^(con|prn|aux|nul|com\d|lpt\d)$|^$|^.{201}/iu;

interface PresetFile {
  name: string;
  path: string;
}

const isPath = (preset: string): boolean => preset.toLowerCase().endsWith(SUFFIX);

function describe(name: string, path: string | null, preset: Preset): PresetInfo {
  const [first] = preset.items;
  return {
    name,
    path,
    description: preset.description,
    channels: preset.traits.filter(({ item }) => item === first.name).map(({ channel }) => channel),
    itemType: first.type,
    character: preset.character !== null,
    device: mainDevice(preset),
    error: null,
  };
}

/** The built-in presets and the user's folder, where a preset's name is its file's. Other files are given by path. */
export class PresetLibrary {
  readonly #folder: string;
  readonly #types: NodeTypes;

  constructor(settingsFolder: string, types: NodeTypes) {
    this.#folder = join(settingsFolder, 'presets');
    this.#types = types;
  }

  async list(): Promise<PresetInfo[]> {
    const all = builtInPresets.map(({ name, preset }) => describe(name, null, preset));
    for (const { name, path } of await this.#files()) {
      try {
        all.push(describe(name, path, await this.#read(path)));
      } catch (error) {
        const nothing = { description: '', channels: [], itemType: '', character: false, device: null };
        all.push({ name, path, ...nothing, error: messageOf(error) });
      }
    }
    return all;
  }

  async load(nameOrPath: string): Promise<Preset> {
    if (isPath(nameOrPath)) return this.#read(resolve(nameOrPath));
    const name = nameOrPath.trim();
    const found =
      builtInPresets.find((entry) => sameName(entry.name, name)) ??
      findNamed('preset', name, [...builtInPresets, ...(await this.#files())], (entry) => entry.name);
    return 'preset' in found ? found.preset : this.#read(found.path);
  }

  /** A name must be free. A path may replace a preset, but no other file. Returns the path. */
  async save(nameOrPath: string, preset: Preset): Promise<string> {
    const text = `${JSON.stringify(preset, null, 2)}\n`;
    if (Buffer.byteLength(text) > MAX_BYTES) throw new UserError(`A preset holds at most ${MAX_BYTES / 2 ** 20} MB.`);
    parsePreset(text, 'That', this.#types);
    const path = isPath(nameOrPath) ? resolve(nameOrPath) : await this.#freePath(nameOrPath.trim());
    if (existsSync(path)) await this.#read(path);
    await writeWhole(path, text);
    return path;
  }

  async remove(name: string): Promise<void> {
    const files = await this.#files();
    const named = (entry: { name: string }): boolean => sameName(entry.name, name.trim());
    if (builtInPresets.some(named) && !files.some(named)) throw new UserError('A built-in preset cannot be deleted.');
    const { path } = findNamed('preset of yours', name.trim(), files, (file) => file.name);
    await rm(path).catch((error: unknown) => {
      throw fileError('delete', path, error);
    });
  }

  async #freePath(name: string): Promise<string> {
    if (UNSAFE_NAME.test(name)) {
      throw new UserError(
        `A preset's name must suit a file: 1 to 200 characters, and none of < > : " / \\ | ? *. A path must end in ${SUFFIX}.`,
      );
    }
    if ([...builtInPresets, ...(await this.#files())].some((entry) => sameName(entry.name, name))) {
      throw new UserError(`There is already a preset named "${name}". Choose another name.`);
    }
    await mkdir(this.#folder, { recursive: true }).catch((error: unknown) => {
      throw fileError('create', this.#folder, error);
    });
    return join(this.#folder, name + SUFFIX);
  }

  async #read(path: string): Promise<Preset> {
    return parsePreset(await readText(path, MAX_BYTES), path, this.#types);
  }

  async #files(): Promise<PresetFile[]> {
    const names = await readdir(this.#folder).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return [];
      throw fileError('read', this.#folder, error);
    });
    return names
      .filter((file) => isPath(file) && !file.startsWith('.'))
      .map((file) => ({ name: file.slice(0, -SUFFIX.length), path: join(this.#folder, file) }))
      .sort((a, b) => a.name.localeCompare(b.name));
  }
}
