import { create } from 'zustand';
import type { MergeItemInfo } from '../../../core/commands/presets.ts';
import { run } from '../../engine/commands.ts';
import { chooseProject } from '../../services/projectActions.ts';

export interface MergeSource {
  path: string;
  items: MergeItemInfo[];
}

export const useMerge = create<{ source: MergeSource | null }>(() => ({ source: null }));

export async function mergeProject(): Promise<void> {
  const path = await chooseProject({ mode: 'open', title: 'Merge from project', action: 'Choose' });
  const items = path && (await run('ListProjectItems', path));
  if (path && items) useMerge.setState({ source: { path, items } });
}
