export interface FileRequest {
  mode: 'open' | 'save';
  title: string;
  /** The label of the confirming button. */
  action: string;
  /** Extensions have no dot. The first filter's first extension is added to a saved name that has none. */
  filters: { name: string; extensions: string[] }[];
  /** The folder to start in. */
  folder?: string;
  suggestedName?: string;
}

export interface MenuEntry {
  /** The page gets this back when the entry is chosen. */
  id: string;
  label: string;
  /** Such as `Mod+Shift+S`, where Mod is Command on macOS and Ctrl elsewhere. The page handles the key itself. */
  shortcut?: string;
}

export interface MenuSpec {
  label: string;
  /** Separators stand between the groups. */
  groups: MenuEntry[][];
}

/** What the desktop window's preload script offers the page as `window.backlotDesktop`. A browser has none. */
export interface DesktopBridge {
  /** Resolves with null when the user cancels. */
  chooseFile(request: FileRequest): Promise<string | null>;
  /** Takes a `File` from a drop. */
  pathOfFile(file: object): string;
  /** The page owns the menus; the shell shows them natively and adds the system's own entries. */
  setMenus(menus: MenuSpec[]): void;
  onMenu(listener: (id: string) => void): () => void;
}

/** The IPC channels between the preload script and the shell. */
export type DesktopChannel = 'chooseFile' | 'setMenus' | 'menu';
