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
