import type { z } from 'zod';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { request } from './connection.ts';

const SAVE_DELAY_MS = 400;
const loaders: (() => Promise<void>)[] = [];

/** View state that is kept in the user's settings. Declare it at module level; the schema gives defaults for `{}`. */
export function remembered<T extends object>(key: string, schema: z.ZodType<T>): UseBoundStore<StoreApi<T>> {
  const store = create<T>(() => schema.parse({}));
  let timer: number | undefined;
  const save = (): void => {
    timer = undefined;
    request('SetViewState', [key, store.getState()]).catch(() => {});
  };
  loaders.push(async () => {
    const { data } = schema.safeParse(await request('GetViewState', [key]));
    if (data) store.setState(data);
    store.subscribe(() => (timer ??= window.setTimeout(save, SAVE_DELAY_MS)));
    window.addEventListener('pagehide', () => timer !== undefined && save());
  });
  return store;
}

export async function loadRemembered(): Promise<void> {
  await Promise.allSettled(loaders.splice(0).map((load) => load()));
}
