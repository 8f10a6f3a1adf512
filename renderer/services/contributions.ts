/** How a panel or a dialog joins the window. Call these as the module loads. */
import type { FunctionComponent } from 'react';
import { action, addActions } from './actions.ts';
import { dockedPanels, showPanel, type Panel } from './dock.ts';

/** Always mounted. Each shows itself when its own state says so. */
export const dialogs: FunctionComponent[] = [];

export function addDialog(dialog: FunctionComponent): void {
  dialogs.push(dialog);
}

/** Gives a panel its place in the layout and its entry in the Panels menu. */
export function addPanel(panel: Panel): void {
  dockedPanels.set(panel.id, panel);
  addActions('Panels/panels', [action(`panel.${panel.id}`, panel.title, () => showPanel(panel.id))]);
}
