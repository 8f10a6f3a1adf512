// Loaded into the engine's process, to tell the benchmark what it uses.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('message', () => {
    const { user, system } = process.cpuUsage();
    const megabytes = process.memoryUsage.rss() / 1e6;
    const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
    process.send({ seconds: process.uptime(), processorSeconds: (user + system) / 1e6, megabytes, peakMegabytes });
  });
  process.on('disconnect', () => process.kill(process.pid));
  process.channel.unref();
}
