/** Errors thrown in a driver's own callbacks, such as a socket's listener, where no `try` of ours can reach. */
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Dispose } from '../../core/base/signal.ts';

type Catcher = (error: unknown) => void;

const owner = new AsyncLocalStorage<Catcher | undefined>();
let watchers = 0;

function onUncaught(error: unknown): void {
  const catcher = owner.getStore();
  if (catcher) asEngine(() => catcher(error));
  // The engine's own faults stay as fatal as they are without plug-ins.
  else if (process.listenerCount('uncaughtException') === 1) throw error;
}

export function watchStrays(): Dispose {
  if (watchers++ === 0) process.on('uncaughtException', onUncaught);
  return () => {
    if (--watchers === 0) process.off('uncaughtException', onUncaught);
  };
}

/** While strays are watched, whatever `work` starts and later throws goes to `catcher`. */
export function asPlugin<T>(catcher: Catcher, work: () => T): T {
  return owner.run(catcher, work);
}

/** For a plug-in's calls into the engine, so that what the engine starts there is not taken for the plug-in's. */
export function asEngine<T>(work: () => T): T {
  return owner.run(undefined, work);
}
