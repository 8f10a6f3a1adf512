import { recordLongTake } from '../support/longTake.js';
import { row } from '../support/report.js';

const name = 'Crowd';

export async function measure(options) {
  const plan = { name, traits: 1000, rate: 120, seconds: Math.min(60, options.soakSeconds), mostCores: 1 };
  const { rows, peakMegabytes, startMs, stopMs } = await recordLongTake(options, plan);
  return [
    ...rows,
    row(`${name}: peak memory`, 'MB', peakMegabytes),
    row(`${name}: starting`, 'ms', startMs),
    row(`${name}: stopping`, 'ms', stopMs),
  ];
}
