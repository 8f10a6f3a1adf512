const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Waits for a request to stop, then closes. Further requests are ignored meanwhile, so that a take gets finished. */
export async function untilStopped(close: () => Promise<void>): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<unknown>();
  for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  try {
    await promise;
    await close();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, resolve);
  }
}
