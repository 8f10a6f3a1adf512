import type { Registry } from '../../core/base/registry.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { GraphMenu } from '../../core/graph/menus.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import type { Plugin, Values } from '../../plugin.d.ts';
import type { Command } from '../base/commandRegistry.ts';
import { workerScript } from '../base/paths.ts';
import type { ListedSection } from '../config/preferences.ts';
import type { Settings } from '../config/settings.ts';
import type { ManagerKind } from '../devices/kit/driver.ts';
import type { ExportFormats } from '../interchange/export/exporters.ts';
import { commandOf, type RunnerContext } from './command.ts';
import type { ExporterSource } from './exporter.ts';
import { managerKindOf } from './manager.ts';
import { nodeTypeOf } from './node.ts';
import { pluginPreferences } from './preferences.ts';

export interface Registries {
  commands: { add(command: Command<RunnerContext>): Dispose };
  nodeTypes: NodeTypes;
  graphMenus: Registry<GraphMenu>;
  managerKinds: Registry<ManagerKind>;
  exportFormats: ExportFormats;
  settingsSections: Registry<ListedSection>;
}

/** Registers all of a plug-in's parts and names them, or throws and leaves none. */
export function install(
  { path, plugin }: { path: string; plugin: Plugin },
  into: Registries,
  store: Settings,
  report: (part: string, error: unknown) => void,
): string[] {
  const added = new Map<string, Dispose>();
  const preferences = pluginPreferences(plugin);
  const settings = (): Values => ({ ...store.get(preferences) });
  const add = (part: string, register: (report: (error: unknown) => void) => Dispose): void =>
    void added.set(
      part,
      register((error) => report(part, error)),
    );
  try {
    for (const manager of plugin.managers ?? [])
      add(`manager ${manager.kind}`, (fault) => into.managerKinds.add(managerKindOf(manager, settings, fault)));
    for (const node of plugin.nodes ?? [])
      add(`node ${node.type}`, (fault) => into.nodeTypes.add(nodeTypeOf(node, fault)));
    for (const command of plugin.commands ?? [])
      add(`command ${command.name}`, () => into.commands.add(commandOf(command, plugin.name, settings)));
    for (const { label, extensions } of plugin.exporters ?? []) {
      const script = workerScript('pluginExport', import.meta.dirname);
      const source = (): ExporterSource => ({ path, settings: settings() });
      const format = { label, extensions, single: true, worker: () => ({ script, source: source() }) };
      add(`exporter .${extensions.join(' .')}`, () => into.exportFormats.add(format));
    }
    for (const menu of plugin.graphMenus ?? []) {
      for (const { node } of menu.entries) if (node !== undefined) into.nodeTypes.get(node);
      add(`graph menu ${menu.key}`, () => into.graphMenus.add(menu));
    }
    if (plugin.settings?.length) add('settings', () => into.settingsSections.add(preferences));
  } catch (error) {
    for (const remove of added.values()) remove();
    throw error;
  }
  return [...added.keys()];
}
