// Loaded into the engine's process, to tell the benchmark what it uses.
import { isMainThread } from 'node:worker_threads';

const secondsOf = ({ user, system }) => (user + system) / 1e6;

function usage() {
  return {
    seconds: process.uptime(),
    processorSeconds: secondsOf(process.cpuUsage()),
    threadSeconds: secondsOf(process.threadCpuUsage()),
    megabytes: process.memoryUsage.rss() / 1e6,
    peakMegabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
  };
}

let longest;

/** The most that passed between two ticks of a 1 ms timer since the last call. The first call starts the timer. */
function longestTurn() {
  if (!longest) {
    const read = () => ({ processorMs: 1000 * secondsOf(process.threadCpuUsage()), elapsedMs: performance.now() });
    let last = read();
    setInterval(() => {
      const now = read();
      for (const key in now) longest[key] = Math.max(longest[key], now[key] - last[key]);
      last = now;
    }, 1).unref();
  }
  const found = longest ?? {};
  longest = { processorMs: 0, elapsedMs: 0 };
  return found;
}

if (isMainThread) {
  process.on('message', (question) => process.send({ usage, longestTurn }[question]()));
  process.on('disconnect', () => process.kill(process.pid));
  process.channel.unref();
}
