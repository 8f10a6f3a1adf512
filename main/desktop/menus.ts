import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import type { MenuEntry, MenuSpec } from '../../core/protocol/desktop.ts';

export interface MenuActions {
  choose(id: string): void;
  /** Undoes or redoes typing in the focused field. */
  editText(action: 'undo' | 'redo'): void;
}

const separator: MenuItem = { type: 'separator' };
const TEXT_KEYS: Record<string, 'undo' | 'redo' | undefined> = { 'Mod+Z': 'undo', 'Mod+Shift+Z': 'redo' };

/** A single ampersand would mark a mnemonic. */
const literal = (label: string): string => label.replaceAll('&', '&&');

/** macOS edits text only through menu roles; elsewhere Chromium has the keys built in. */
function systemEntries(mac: boolean): Record<string, MenuItem[] | undefined> {
  return {
    File: mac ? [{ role: 'close' }] : [{ role: 'quit' }],
    Edit: mac ? [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }] : undefined,
    View: [{ role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
  };
}

function menuItem({ id, label, shortcut }: MenuEntry, mac: boolean, actions: MenuActions): MenuItem {
  return {
    label: literal(label),
    accelerator: shortcut?.replace('Mod+', 'CmdOrCtrl+').replace('Arrow', ''),
    // The page handles the key, so the menu only shows it.
    registerAccelerator: false,
    click(_item, _window, event) {
      if (!mac || !shortcut || !event.triggeredByAccelerator) return actions.choose(id);
      // macOS registers the key regardless, and offers the menu what the page left to a text field.
      const action = TEXT_KEYS[shortcut];
      if (action) actions.editText(action);
    },
  };
}

/** The page's menus with the system's own entries added. */
export function menuTemplate(menus: MenuSpec[], platform: string, actions: MenuActions): MenuItem[] {
  const mac = platform === 'darwin';
  const system = systemEntries(mac);
  const missing = Object.keys(system).filter((label) => system[label] && !menus.some((menu) => menu.label === label));
  const template = [...menus, ...missing.map((label): MenuSpec => ({ label, groups: [] }))].map(
    ({ label, groups }): MenuItem => ({
      label: literal(label),
      submenu: [...groups.map((group) => group.map((entry) => menuItem(entry, mac, actions))), system[label] ?? []]
        .filter((group) => group.length > 0)
        .flatMap((group, index) => (index === 0 ? group : [separator, ...group])),
    }),
  );
  if (!mac) return template;
  const help = template.findIndex((menu) => menu.label === 'Help');
  return [{ role: 'appMenu' }, ...template.toSpliced(help < 0 ? template.length : help, 0, { role: 'windowMenu' })];
}
