/** The user's keys by action id, where they differ from the usual ones. Null is no key. */
export type Keymap = Record<string, string | null>;

export interface Bindable {
  id: string;
  shortcut?: string;
}

export function withKeys<T extends Bindable>(actions: readonly T[], keys: Keymap): T[] {
  return actions.map((action) => (action.id in keys ? { ...action, shortcut: keys[action.id] ?? undefined } : action));
}

/** The actions that have a key, the one that gets it first: a key that the user chose comes before a usual one. */
export function claimants<T extends Bindable>(actions: readonly T[], keys: Keymap, shortcut: string): T[] {
  const sharing = withKeys(actions, keys).filter((action) => action.shortcut === shortcut);
  const setAt = ({ id }: T): number => Object.keys(keys).indexOf(id);
  return sharing.sort((a, b) => setAt(b) - setAt(a));
}

/** Gives an action a key, none with null, or its usual one with undefined. The latest choice stands last. */
export function rebound(keys: Keymap, id: string, shortcut: string | null | undefined): Keymap {
  const others = Object.fromEntries(Object.entries(keys).filter(([other]) => other !== id));
  return shortcut === undefined ? others : { ...others, [id]: shortcut };
}

/** Whether a text field needs the key for itself. */
export function editsText(shortcut: string): boolean {
  if (/(^|\+)F\d+$/.test(shortcut)) return false;
  return (
    !shortcut.startsWith('Mod+') || /^Mod\+(Shift\+)?([ACVXYZ]|Arrow\w+|Home|End|Backspace|Delete)$/.test(shortcut)
  );
}

/** Whether a native menu can show the key. It knows no letters beyond ASCII, and few keys by name. */
export function suitsNativeMenu(shortcut: string): boolean {
  return /^(\w+\+)*([!-*,-~]|F\d+|Arrow\w+|Page\w+|Space|Enter|Home|End|Insert|Delete|Backspace)$/.test(shortcut);
}
