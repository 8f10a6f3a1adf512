import { useEffect } from 'react';
import { create } from 'zustand';
import type { JournalEntry } from '../../../core/protocol/messages.ts';
import { call } from '../../engine/commands.ts';
import { useRevision } from '../../engine/state.ts';

const useEntries = create<JournalEntry[]>(() => []);
let fetching = false;
let stale = false;

/** Fetches only what is new, with one request under way however fast a script prints. */
async function catchUp(): Promise<void> {
  stale = true;
  if (fetching) return;
  fetching = true;
  while (stale) {
    stale = false;
    const held = useEntries.getState();
    const page = await call('GetLog', held.at(-1)?.id ?? 0).catch(() => undefined);
    if (page) useEntries.setState([...held.filter(({ id }) => id >= page.first), ...page.entries], true);
  }
  fetching = false;
}

export function useLog(): JournalEntry[] {
  const revision = useRevision('journal');
  useEffect(() => void catchUp(), [revision]);
  return useEntries();
}
