/** What the menus and the keyboard can do. An action runs commands, or changes what the window shows. */
import { useMemo } from 'react';
import type { MenuEntry } from '../../core/protocol/desktop.ts';
import { run } from '../engine/commands.ts';
import { describeShortcut } from '../ui/shortcuts.ts';
import { activePanel } from './dock.ts';
import { claimants, withKeys } from './keymap.ts';
import { useShortcuts } from './shortcuts.ts';

export interface Action extends MenuEntry {
  perform(): unknown;
  /** Its shortcut works only while one of these is the active panel. */
  panels?: string[];
}

export interface ActionMenu {
  label: string;
  groups: Action[][];
}

/** In the order in which they are shown. */
const GROUPS = [
  ...(['File/project', 'File/interchange'] as const),
  ...(['Edit/history', 'Edit/items', 'Edit/keys', 'Edit/tools'] as const),
  ...(['Add/items', 'Add/lights', 'Add/meshes'] as const),
  ...(['Transport/run', 'Transport/frames'] as const),
  ...(['Panels/panels', 'Panels/layout'] as const),
  'Help/guides',
] as const;
type MenuGroup = (typeof GROUPS)[number];

const groups = new Map<MenuGroup, Action[]>(GROUPS.map((name) => [name, []]));

export function action(id: string, label: string, perform: () => unknown, shortcut?: string): Action {
  return { id, label, perform, shortcut };
}

/** Call it as the module loads. Entries go to the end of their group, or before the one with the id `before`. */
export function addActions(group: MenuGroup, added: Action[], before?: string): void {
  const entries = groups.get(group) as Action[];
  const at = entries.findIndex(({ id }) => id === before);
  entries.splice(at < 0 ? entries.length : at, 0, ...added);
}

/** With the usual keys. `useMenus` has the user's. */
export function usualMenus(): ActionMenu[] {
  const byMenu = Map.groupBy(groups, ([name]) => name.split('/')[0]);
  return [...byMenu].map(([label, named]) => ({ label, groups: named.map(([, entries]) => entries) }));
}

function menuActions(): Action[] {
  return [...groups.values()].flat();
}

export function performAction(id: string): void {
  menuActions()
    .find((candidate) => candidate.id === id)
    ?.perform();
}

export function lineAction(line: string): Action {
  return action(`line.${line}`, line, () => run('RunLines', line));
}

/** All that can have a key: the menus' entries and the user's command lines. */
export function allActions(): Action[] {
  return [...menuActions(), ...useShortcuts.getState().lines.map(lineAction)];
}

/** What a key does now, in the active panel. */
export function actionFor(shortcut: string): Action | undefined {
  const sharing = claimants(allActions(), useShortcuts.getState().keys, shortcut);
  return sharing.find(({ panels }) => panels?.some((panel) => panel === activePanel()) ?? true);
}

/** The menus with the keys that work: an entry whose key went to another shows none. */
export function useMenus(): ActionMenu[] {
  const keys = useShortcuts((state) => state.keys);
  return useMemo(() => {
    const working = (entry: Action): Action =>
      entry.shortcut && claimants(allActions(), keys, entry.shortcut)[0].id !== entry.id
        ? { ...entry, shortcut: undefined }
        : entry;
    return usualMenus().map(({ label, groups }) => ({
      label,
      groups: groups.map((group) => withKeys(group, keys).map(working)),
    }));
  }, [keys]);
}

/** An action's key as the user reads it, if it has one. */
export function useKeyName(id: string): string | undefined {
  const shortcut = useMenus()
    .flatMap(({ groups }) => groups.flat())
    .find((entry) => entry.id === id)?.shortcut;
  return shortcut && describeShortcut(shortcut);
}

/** A tooltip that ends in the action's key. */
export function useKeyHint(id: string, hint: string): string {
  const key = useKeyName(id);
  return key ? `${hint} (${key})` : hint;
}
