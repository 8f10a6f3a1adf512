/** Time passes on a `ManualClock` and no timer runs, as when the thread or the process stands still. */
export function standStill(clock, seconds) {
  const now = clock.now.bind(clock);
  clock.now = () => now() + seconds;
}
