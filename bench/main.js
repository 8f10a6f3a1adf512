// Runs each benchmark in a process of its own, so that none inherits another's heap or compiled code.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { root } from '../scripts/setup.js';
import { conclude, describeMachine, watchHost } from './support/report.js';

const NAMES = [
  'graphs',
  'latency',
  'recorder',
  'reduction',
  'opening',
  'seeking',
  'solving',
  'edits',
  'stalls',
  'sets',
  'crowd',
  'soak',
];

function seconds(typed) {
  if (!(Number(typed) >= 5 && Number(typed) <= 3600)) throw new InvalidArgumentError('Give 5 to 3600 seconds.');
  return Number(typed);
}

const options = program
  .name('npm run bench --')
  .description('Measures Backlot beside its peers. See docs/performance.md.')
  .addOption(new Option('--only <names...>', 'run these alone').choices(NAMES))
  .addOption(new Option('--skip <names...>', 'leave these out').choices(NAMES))
  .option('--soak-seconds <n>', 'how long the soak records, and the crowd at most', seconds, 600)
  .addOption(new Option('--json', 'print JSON').conflicts('markdown'))
  .option('--markdown', 'print a Markdown table, unless the host was busy')
  .parse()
  .opts();

async function measure(name) {
  // Not the system's temporary folder: that may be in memory, where a flush costs nothing.
  mkdirSync(join(root, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(root, '.cache', 'bench-'));
  const request = JSON.stringify({ name, folder, soakSeconds: options.soakSeconds });
  const child = fork(join(import.meta.dirname, 'measure.js'), [request], {
    execArgv: ['--expose-gc'],
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  let outcome = { error: 'It stopped without a result.' };
  child.on('message', (message) => (outcome = message));
  await once(child, 'close');
  rmSync(folder, { recursive: true, force: true });
  return { name, rows: [], ...outcome };
}

// Ctrl+C reaches the child too. Outliving it lets its files be removed.
let interrupted = false;
process.on('SIGINT', () => (interrupted = true));

const report = { machine: describeMachine(), benchmarks: [] };
const withheld = watchHost();
for (const name of NAMES) {
  if (interrupted || options.skip?.includes(name) || options.only?.includes(name) === false) continue;
  console.error(`Measuring ${name}${name === 'soak' ? ` for ${options.soakSeconds} s` : ''}…`);
  report.benchmarks.push(await measure(name));
}
report.machine.withheld = withheld();
const { output, complaint, code } = conclude(report, options);
console.log(output);
if (complaint) console.error(complaint);
process.exitCode = code;
