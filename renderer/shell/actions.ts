/** What the menus and the keyboard can do. An action runs commands, or changes what the window shows. */
import { useMemo } from 'react';
import type { MenuEntry } from '../../core/desktop.ts';
import { showBackups } from '../backups/state.ts';
import { run } from '../engine/commands.ts';
import { currentStatus } from '../engine/state.ts';
import { showExportDialog } from '../export/exportForm.ts';
import { additions, cloneSelected, deleteSelected, keySelected, unkeySelected } from '../outliner/itemActions.ts';
import { usePalette } from '../palette/state.ts';
import { importFile } from '../import/importing.ts';
import { mergeProject } from '../presets/merge.ts';
import { keepThat } from '../rehearsal/keep.ts';
import { showReviewDialog } from '../review/reviewForm.ts';
import { claimants, withKeys } from '../shortcuts/keymap.ts';
import { useShortcuts, useShortcutsDialog } from '../shortcuts/state.ts';
import { showStartScreen } from '../start/start.ts';
import { describeShortcut } from '../ui/shortcuts.ts';
import { activePanel, panelPlaces, resetLayout, showPanel, toggleMaximised, type PanelId } from './dock.ts';
import { useGuide } from './guide.ts';
import { newProject, openProject, saveProjectAs } from './projectActions.ts';

export interface Action extends MenuEntry {
  perform(): unknown;
  /** Its shortcut works only while one of these is the active panel. */
  panels?: PanelId[];
}

export interface ActionMenu {
  label: string;
  groups: Action[][];
}

function action(id: string, label: string, perform: () => unknown, shortcut?: string): Action {
  return { id, label, perform, shortcut };
}

/** Keeps a key that is meant for a node or a take from acting on the selected items. */
function onStage(entry: Action): Action {
  return { ...entry, panels: ['viewport', 'outliner', 'properties'] };
}

/** With the usual keys. `useMenus` has the user's. */
export const menus: ActionMenu[] = [
  {
    label: 'File',
    groups: [
      [
        action('file.start', 'Start Screen', showStartScreen),
        action('file.new', 'New Project…', () => newProject('empty')),
        action('file.newDemo', 'New Demo Stage…', () => newProject('demo')),
        action('file.open', 'Open Project…', openProject, 'Mod+O'),
        action('file.merge', 'Merge Project…', mergeProject),
        action('file.saveAs', 'Save As…', saveProjectAs, 'Mod+Shift+S'),
        action('file.restore', 'Restore a Backup…', showBackups),
      ],
      [
        action('file.import', 'Import…', importFile, 'Mod+I'),
        action('file.export', 'Export…', showExportDialog, 'Mod+E'),
        action('file.review', 'Render Review Copy…', showReviewDialog),
      ],
    ],
  },
  {
    label: 'Edit',
    groups: [
      [
        action('edit.undo', 'Undo', () => run('Undo'), 'Mod+Z'),
        action('edit.redo', 'Redo', () => run('Redo'), 'Mod+Shift+Z'),
      ],
      [
        onStage(action('edit.clone', 'Clone Items', cloneSelected, 'Mod+D')),
        onStage(action('edit.delete', 'Delete Items', deleteSelected, 'Delete')),
      ],
      [
        action('edit.key', 'Create Key', keySelected, 'K'),
        action('edit.unkey', 'Delete Key', unkeySelected, 'Shift+K'),
        action('edit.autoKey', 'Auto-key On or Off', () => run('AutoKey')),
      ],
      [
        action('edit.palette', 'Command Palette…', () => usePalette.setState({ open: true }), 'Mod+K'),
        action('edit.shortcuts', 'Keyboard Shortcuts…', () => useShortcutsDialog.setState({ open: true })),
        action('edit.preferences', 'Preferences…', () => showPanel('preferences'), 'Mod+,'),
      ],
    ],
  },
  { label: 'Add', groups: additions },
  {
    label: 'Transport',
    groups: [
      [
        action('transport.play', 'Play or Pause', () => run('TogglePlay'), 'Space'),
        action('transport.record', 'Record a Take', () => run('RecordTake'), 'Shift+R'),
        action('transport.review', 'Play Back the Take', () => run('ReviewTake'), 'Shift+Space'),
        action('transport.keep', 'Keep That', keepThat, 'Shift+X'),
        action('transport.live', 'LIVE! On or Off', () => run('Live', 'toggle'), 'Shift+L'),
      ],
      [
        action('transport.first', 'First Frame', () => run('GoToFrame', currentStatus().firstFrame), 'Home'),
        action('transport.previous', 'Previous Frame', () => run('PreviousFrame'), 'ArrowLeft'),
        action('transport.next', 'Next Frame', () => run('NextFrame'), 'ArrowRight'),
        action('transport.last', 'Last Frame', () => run('GoToFrame', currentStatus().lastFrame), 'End'),
      ],
    ],
  },
  {
    label: 'Panels',
    groups: [
      (Object.keys(panelPlaces) as PanelId[]).map((id) =>
        action(`panel.${id}`, panelPlaces[id].title, () => showPanel(id)),
      ),
      [
        action('panel.maximise', 'Maximise or Restore Panel', toggleMaximised, 'Mod+Space'),
        action('panel.reset', 'Reset Layout', resetLayout),
      ],
    ],
  },
  { label: 'Help', groups: [[action('help.guide', 'Show First Steps', () => useGuide.setState({ shown: true }))]] },
];

const actions = menus.flatMap((menu) => menu.groups.flat());

export function performAction(id: string): void {
  actions.find((candidate) => candidate.id === id)?.perform();
}

export function lineAction(line: string): Action {
  return action(`line.${line}`, line, () => run('RunLines', line));
}

/** All that can have a key: the menus' entries and the user's command lines. */
export function allActions(): Action[] {
  return [...actions, ...useShortcuts.getState().lines.map(lineAction)];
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
    return menus.map(({ label, groups }) => ({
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
