/** Tracks and graph values are sent only while something on screen asks for them. */
import { useEffect } from 'react';
import { Signal } from '../../core/base/signal.ts';
import type { Watch } from '../../core/protocol/messages.ts';

const wishes = new Set<Partial<Watch>>();

export const watchChanged = new Signal();

export function currentWatch(): Watch {
  const all = [...wishes];
  return {
    devices: [...new Set(all.flatMap((wish) => wish.devices ?? []))],
    takes: all.findLast((wish) => wish.takes)?.takes ?? [],
    graph: all.findLast((wish) => wish.graph)?.graph ?? null,
    packed: true,
  };
}

function wish(wanted: Partial<Watch>): () => void {
  wishes.add(wanted);
  watchChanged.emit();
  return () => {
    wishes.delete(wanted);
    watchChanged.emit();
  };
}

export function useWatchDevices(names: readonly string[]): void {
  const key = JSON.stringify(names);
  useEffect(() => wish({ devices: JSON.parse(key) as string[] }), [key]);
}

/** Takes the ids of the takes to compare. */
export function useWatchTakes(ids: readonly string[]): void {
  const key = JSON.stringify(ids);
  useEffect(() => wish({ takes: JSON.parse(key) as string[] }), [key]);
}

/** Takes a trait's id. */
export function useWatchGraph(trait: string | null): void {
  useEffect(() => wish({ graph: trait }), [trait]);
}
