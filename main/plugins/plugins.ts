import { messageOf, UserError } from '../../core/base/errors.ts';
import { findNamed, sameName } from '../../core/base/names.ts';
import { Signal, type Dispose } from '../../core/base/signal.ts';
import type { PluginInfo } from '../../core/commands/plugins.ts';
import { switched, type Switch } from '../../core/syntax/args.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { Settings } from '../config/settings.ts';
import { findPlugins, pluginsSection, type FoundPlugin } from './folder.ts';
import { install, type Registries } from './install.ts';
import { watchStrays } from './strays.ts';

const MAX_ERROR_LENGTH = 500;

type Entry = Omit<PluginInfo, 'enabled'>;

function oneLine(text: string): string {
  return text.slice(0, MAX_ERROR_LENGTH).replace(/\s+/g, ' ');
}

/** The user's plug-ins. They load once, at the start, so that no graph or driver changes under a performance. */
export class Plugins {
  /** What the user should be told. */
  readonly warned = new Signal<string>();
  readonly #settings: Settings;
  readonly #entries: Entry[] = [];
  #stopWatching: Dispose | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  async load(into: Registries, clock: Clock): Promise<void> {
    for (const found of await findPlugins(this.#settings, clock)) this.#entries.push(this.#install(found, into));
  }

  /** Until `close`, an error in a driver's own callback stops that driver and not the process. */
  guardDrivers(): void {
    if (this.#entries.some(({ status }) => status === 'loaded')) this.#stopWatching ??= watchStrays();
  }

  close(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  list(): PluginInfo[] {
    const { disabled } = this.#settings.get(pluginsSection);
    return this.#entries.map((entry) => ({ ...entry, enabled: !disabled.includes(entry.file) }));
  }

  enable(name: string, setting: Switch | undefined): Promise<void> {
    const all = this.list();
    const { file, enabled } =
      all.find((plugin) => sameName(plugin.file, name)) ?? findNamed('plug-in', name, all, (plugin) => plugin.name);
    return this.#settings.update(pluginsSection, (stored) => {
      stored.disabled = stored.disabled.filter((other) => other !== file);
      if (!switched(setting, enabled)) stored.disabled.push(file);
    });
  }

  #install({ file, module, error }: FoundPlugin, into: Registries): Entry {
    const { name = file, version = null } = module?.plugin ?? {};
    const entry: Entry = { file, name, version, status: 'disabled', error: null, provides: [] };
    const faulty = new Set<string>();
    // Once a part: a node may throw for every sample.
    const report = (part: string, fault: unknown): void => {
      if (faulty.has(part)) return;
      faulty.add(part);
      entry.error = oneLine(`Its ${part} failed: ${messageOf(fault)}`);
      this.warned.emit(`The plug-in ${name} has a fault. ${entry.error}`);
    };
    try {
      if (error !== undefined) throw new UserError(error);
      if (!module) return entry;
      const twin = this.#entries.find((other) => other.status === 'loaded' && sameName(other.name, name));
      if (twin) throw new UserError(`${twin.file} is already a plug-in named "${twin.name}".`);
      entry.provides = install(module, into, this.#settings, report);
      entry.status = 'loaded';
    } catch (refusal) {
      entry.status = 'failed';
      entry.error = oneLine(messageOf(refusal));
      this.warned.emit(`The plug-in ${file} was not loaded. ${entry.error}`);
    }
    return entry;
  }
}
