// Runs one benchmark for main.js. What the benchmark gives to `closers` is closed whether or not it succeeds.
import { messageOf } from '../core/base/errors.ts';
import { Closers } from '../main/base/closers.ts';

const { name, ...options } = JSON.parse(process.argv[2]);
const started = performance.now();
let outcome;
try {
  await using closers = new Closers();
  const { measure } = await import(`./figures/${name}.js`);
  outcome = { rows: await measure({ ...options, closers }) };
} catch (error) {
  console.error(error);
  outcome = { error: messageOf(error).split('\n')[0] };
}
process.send({ ...outcome, seconds: (performance.now() - started) / 1000 }, () => process.disconnect());
