import type { DockviewApi } from 'dockview-react';
import type { FunctionComponent } from 'react';
import { z } from 'zod';
import { remembered } from '../engine/remembered.ts';

export interface Panel {
  /** Saved layouts name it by this. */
  id: string;
  title: string;
  Content: FunctionComponent;
  /** A panel's id. The edge of the window when left out, or when that panel is closed. */
  beside?: string;
  side?: 'left' | 'right' | 'below' | 'within';
  width?: number;
  height?: number;
  /** Left out of the default layout. */
  onDemand?: boolean;
  /** Stays mounted while it is hidden. */
  kept?: boolean;
}

/** By id, in the order in which the default layout is built. */
export const dockedPanels = new Map<string, Panel>();

const useLayout = remembered('layout', z.object({ dock: z.unknown().optional() }));
let dock: DockviewApi | undefined;

function open(api: DockviewApi, { id, title, beside, side, width, height }: Panel, inactive: boolean): void {
  const neighbour = beside && api.getPanel(beside);
  const edge = side && api.panels.length > 0 ? { direction: side === 'within' ? ('right' as const) : side } : undefined;
  api.addPanel({
    id,
    title,
    component: id,
    position: neighbour ? { referencePanel: neighbour, direction: side } : edge,
    initialWidth: width,
    initialHeight: height,
    minimumHeight: 96,
    minimumWidth: 220,
    inactive: inactive && side === 'within',
  });
}

export function showPanel(id: string): void {
  const panel = dockedPanels.get(id);
  if (dock && panel && !dock.getPanel(id)) open(dock, panel, false);
  dock?.getPanel(id)?.api.setActive();
}

export function activePanel(): string | undefined {
  return dock?.activePanel?.id;
}

export function toggleMaximised(): void {
  if (dock?.hasMaximizedGroup()) dock.exitMaximizedGroup();
  else dock?.activePanel?.api.maximize();
}

export function resetLayout(): void {
  const api = dock;
  if (!api) return;
  api.clear();
  const usual = [...dockedPanels.values()].filter(({ onDemand }) => !onDemand);
  for (const panel of usual) open(api, panel, true);
  for (const { id, width, height } of usual.toReversed()) {
    if (width ?? height) api.getPanel(id)?.group.api.setSize({ width, height });
  }
  showPanel('viewport');
}

/** Restores the user's layout, or the default one if that cannot be read, and keeps it saved. */
export function adoptDock(api: DockviewApi): void {
  dock = api;
  try {
    const saved = useLayout.getState().dock;
    if (saved) api.fromJSON(saved as ReturnType<DockviewApi['toJSON']>);
  } catch {
    api.clear();
  }
  if (api.panels.length === 0) resetLayout();
  api.onDidLayoutChange(() => useLayout.setState({ dock: api.toJSON() }));
}
