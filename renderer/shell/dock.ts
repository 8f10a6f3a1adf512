import type { DockviewApi } from 'dockview-react';
import { z } from 'zod';
import { remembered } from '../engine/remembered.ts';

/** Where each panel opens, in the order in which the default layout is built. */
const PLACES = {
  viewport: { title: 'Viewport' },
  devices: { title: 'Device Manager', side: 'left', width: 340 },
  outliner: { title: 'Outliner', beside: 'devices', side: 'within' },
  studio: { title: 'Studio', beside: 'viewport', side: 'below', height: 300 },
  takes: { title: 'Takes', beside: 'studio', side: 'within' },
  rehearsal: { title: 'Keep and Punch', beside: 'studio', side: 'within' },
  curves: { title: 'Curves', beside: 'studio', side: 'within' },
  graph: { title: 'Node Graph', beside: 'studio', side: 'within' },
  properties: { title: 'Properties', beside: 'viewport', side: 'right', width: 290 },
  presets: { title: 'Presets', beside: 'studio', side: 'within' },
  booth: { title: 'Control Booth', beside: 'studio', side: 'within' },
  console: { title: 'Console', beside: 'studio', side: 'within' },
  preferences: { title: 'Preferences', beside: 'viewport', side: 'within', onDemand: true },
  timeline: { title: 'Timeline', side: 'below', height: 104 },
} satisfies Record<string, Place<string>>;

interface Place<Id> {
  title: string;
  /** The edge of the window when left out, or when that panel is closed. */
  beside?: Id;
  side?: 'left' | 'right' | 'below' | 'within';
  width?: number;
  height?: number;
  /** Left out of the default layout. */
  onDemand?: boolean;
}

export type PanelId = keyof typeof PLACES;
export const panelPlaces = PLACES as Record<PanelId, Place<PanelId>>;

const useLayout = remembered('layout', z.object({ dock: z.unknown().optional() }));
let dock: DockviewApi | undefined;

function addPanel(api: DockviewApi, id: PanelId, inactive: boolean): void {
  const { title, beside, side, width, height } = panelPlaces[id];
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

export function showPanel(id: PanelId): void {
  if (dock && !dock.getPanel(id)) addPanel(dock, id, false);
  dock?.getPanel(id)?.api.setActive();
}

export function activePanel(): PanelId | undefined {
  return dock?.activePanel?.id as PanelId | undefined;
}

export function toggleMaximised(): void {
  if (dock?.hasMaximizedGroup()) dock.exitMaximizedGroup();
  else dock?.activePanel?.api.maximize();
}

export function resetLayout(): void {
  const api = dock;
  if (!api) return;
  api.clear();
  const ids = (Object.keys(panelPlaces) as PanelId[]).filter((id) => !panelPlaces[id].onDemand);
  for (const id of ids) addPanel(api, id, true);
  for (const id of ids.toReversed()) {
    const { width, height } = panelPlaces[id];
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
