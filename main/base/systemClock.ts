import type { Clock } from '../../core/time/clock.ts';

export const systemClock: Clock = {
  now: () => performance.now() / 1000,
  date: () => Date.now(),
  after(seconds, callback) {
    const timer = setTimeout(callback, seconds * 1000);
    return () => clearTimeout(timer);
  },
  every(seconds, callback) {
    const timer = setInterval(callback, seconds * 1000);
    return () => clearInterval(timer);
  },
};

/** The process's high-resolution time, in seconds, at which this thread's `systemClock` read zero. */
export function clockOrigin(): number {
  // An interruption between the two readings only ever lowers the result.
  const measure = (): number => Number(process.hrtime.bigint()) / 1e9 - systemClock.now();
  return Math.max(...Array.from({ length: 8 }, measure));
}

/** A clock that tells the time of another thread, given that one's `clockOrigin`. */
export function systemClockFrom(origin: number): Clock {
  const shift = clockOrigin() - origin;
  return { ...systemClock, now: () => systemClock.now() + shift };
}
