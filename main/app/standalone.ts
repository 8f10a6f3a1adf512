import { builtInGraphMenus } from '../../core/graph/menus.ts';
import { builtInNodeTypes } from '../../core/graph/nodes/index.ts';
import { systemClock } from '../base/systemClock.ts';
import { builtInCommands } from '../commands/builtIn.ts';
import type { Settings } from '../config/settings.ts';
import { builtInManagerKinds } from '../devices/kinds.ts';
import { ExportFormats } from '../interchange/export/exporters.ts';
import type { Registries } from '../plugins/install.ts';
import { Plugins } from '../plugins/plugins.ts';
import { builtInSections } from './settingsSections.ts';

interface Standalone extends Registries {
  commands: ReturnType<typeof builtInCommands>;
  /** What did not load, and why. */
  warnings: string[];
}

/** What a studio with these settings would offer, for work that starts none. */
export async function standaloneRegistries(settings: Settings): Promise<Standalone> {
  const nodeTypes = builtInNodeTypes();
  const registries = {
    nodeTypes,
    commands: builtInCommands(),
    graphMenus: builtInGraphMenus(nodeTypes, () => []),
    managerKinds: builtInManagerKinds(),
    exportFormats: new ExportFormats(),
    settingsSections: builtInSections(),
  };
  const warnings: string[] = [];
  const plugins = new Plugins(settings);
  plugins.warned.on((text) => warnings.push(text));
  await plugins.load(registries, systemClock);
  return { ...registries, warnings };
}
