import { REHEARSAL_SECONDS } from '../../main/studio/rehearsal.ts';
import { recordLongTake } from '../support/longTake.js';
import { median } from '../support/numbers.js';
import { atMost, row, under } from '../support/report.js';

/** The rehearsal buffer is trimmed every ten seconds, so it is surely full by then. */
const FULL_AFTER = REHEARSAL_SECONDS + 20;

/** The last third of the time with a full buffer, against the first third. */
function growth(readings) {
  const full = readings.slice(FULL_AFTER).map(({ megabytes }) => megabytes);
  if (full.length < 60) {
    console.error(`Memory growth is left out: it needs a soak of over ${FULL_AFTER + 60} s.`);
    return [];
  }
  const third = Math.floor(full.length / 3);
  const earlier = { peer: median(full.slice(0, third)), against: 'buffer just full', goal: atMost(1.05) };
  return [row('Soak: memory at the end', 'MB', median(full.slice(-third)), earlier)];
}

export async function measure(options) {
  const plan = { name: 'Soak', traits: 100, rate: 240, seconds: options.soakSeconds, mostCores: 0.5 };
  const { rows, readings, peakMegabytes } = await recordLongTake(options, plan);
  return [...rows, row('Soak: peak memory', 'MB', peakMegabytes, { goal: under(400) }), ...growth(readings)];
}
