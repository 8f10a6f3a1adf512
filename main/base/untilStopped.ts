import type { Dispose } from '../../core/base/signal.ts';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** While it listens, a request to stop does not end the process. */
export function onStopRequest(listener: () => void): Dispose {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => STOP_SIGNALS.forEach((signal) => process.off(signal, listener));
}

/** Waits for a request to stop, then closes. Further requests are ignored meanwhile, so that a take gets finished. */
export async function untilStopped(close: () => Promise<void>): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const stopListening = onStopRequest(resolve);
  try {
    await promise;
    await close();
  } finally {
    stopListening();
  }
}
