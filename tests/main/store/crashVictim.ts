/**
 * An engine that records and edits until it is killed. It prints "fed N" before each sample and "edited N" when an
 * edit has been answered. Its clock is manual and lets a write take 100 ms, so a busy computer changes nothing.
 */
import { writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ManualClock } from '../../../core/time/clock.ts';
import { Engine } from '../../../main/app/engine.ts';
import { Settings } from '../../../main/config/settings.ts';

const [path, config, round] = process.argv.slice(2);
const say = (line) => writeSync(1, `${line}\n`);
const clock = new ManualClock();
const engine = await Engine.start(path, { clock, settings: await Settings.open(config) });
let port;
engine.workspace.managerKinds.add({
  kind: 'test',
  label: 'Test',
  normaliseAddress: () => '',
  start(host) {
    const tracks = [{ name: 'XYZ', type: 'vector', min: -3, max: 3 }];
    port = host.addDevice({ key: 'wand', name: 'Wand', tracks, enabledAtFirst: true });
    return { close: async () => {} };
  },
});
await engine.run('AddManager', ['test']);
flushCompileCache();
await engine.run('RecordTake');

let written;
for (let step = 1; step <= 5000; step++) {
  say(`fed ${step}`);
  clock.advanceTo(step / 100);
  port.values[0] = step;
  port.publish(clock.now());
  if (step % 7 === 0) void engine.run('AddNull', [`R${round}E${step}`]).then(() => say(`edited ${step}`));
  if (step % 5 === 0) {
    await written;
    written = engine.run('SaveScene');
  }
  await nextTurn();
}
await engine.close();
