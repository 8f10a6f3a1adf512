import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';

export const atLeast = (limit) => ({ text: `≥ ${limit}`, holds: (value) => value >= limit });
export const atMost = (limit) => ({ text: `≤ ${limit}`, holds: (value) => value <= limit });
export const under = (limit) => ({ text: `< ${limit}`, holds: (value) => value < limit });

/** A line of the report. The goal is for `ours ÷ peer` where there is a peer, and else for `ours`. */
export function row(figure, unit, ours, { peer = null, against = null, goal } = {}) {
  const ratio = peer === null ? null : ours / peer;
  const reached = goal ? goal.holds(ratio ?? ours) : null;
  return { figure, unit, ours, peer, against, ratio, goal: goal?.text ?? null, reached };
}

export function describeMachine() {
  return {
    processor: cpus()[0]?.model.trim(),
    cores: availableParallelism(),
    gigabytes: Math.round(totalmem() / 2 ** 30),
    system: `${process.platform} ${process.arch}`,
    node: process.versions.node,
    load: Number(loadavg()[0].toFixed(1)),
  };
}

function processorTicks() {
  const line = existsSync('/proc/stat') ? readFileSync('/proc/stat', 'utf8').split('\n')[0] : '';
  const [user = 0, nice = 0, system = 0, , , , , stolen = 0] = line.split(/\s+/).slice(1).map(Number);
  return { wanted: user + nice + system + stolen, stolen };
}

/** Gives the percentage of the processor time wanted since now that a virtual machine's host withheld. Linux only. */
export function watchHost() {
  const before = processorTicks();
  return () => {
    const { wanted, stolen } = processorTicks();
    return wanted > before.wanted ? Math.round((100 * (stolen - before.stolen)) / (wanted - before.wanted)) : null;
  };
}

function heading({ processor, cores, gigabytes, system, node, load, withheld }) {
  const host = withheld ? ` The host withheld ${withheld}% of the processor time.` : '';
  return `${processor}, ${cores} cores, ${gigabytes} GB, ${system}, Node ${node}; load ${load} at the start.${host}`;
}

const number = (value) =>
  value.toLocaleString('en', Math.abs(value) < 1000 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

function cells({ figure, unit, ours, peer, against, ratio, goal, reached }) {
  return [
    figure,
    `${number(ours)} ${unit}`.trim(),
    peer === null ? '' : `${number(peer)} (${against})`,
    ratio === null ? '' : `${number(ratio)}×`,
    goal === null ? '' : goal + (ratio === null ? '' : '×'),
    reached === null ? '' : reached ? 'yes' : 'NO',
  ];
}

function table({ benchmarks }) {
  const lines = benchmarks.flatMap(({ name, rows, error }) =>
    error ? [[`${name} failed: ${error}`, '', '', '', '', 'NO']] : rows.map(cells),
  );
  return [['Figure', 'Backlot', 'Against', 'Ratio', 'Goal', 'Reached'], ...lines];
}

function markdown(report) {
  const [head, ...body] = table(report);
  const lines = [head, head.map(() => '---'), ...body].map((line) => `| ${line.join(' | ')} |`);
  return [heading(report.machine), '', ...lines].join('\n');
}

function text(report) {
  const lines = table(report);
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const padded = lines.map((line) => line.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  return [heading(report.machine), '', ...padded.map((line) => line.trimEnd())].join('\n');
}

/** The percentage of withheld processor time above which figures describe the host more than Backlot. */
const MOST_WITHHELD = 5;

/** What a run prints, what it complains of, and its exit code. */
export function conclude(report, flags) {
  const { withheld } = report.machine;
  if (flags.markdown && withheld > MOST_WITHHELD) {
    const complaint =
      `--markdown is refused: the host withheld ${withheld}% of the processor time, ` +
      `and figures for publishing allow ${MOST_WITHHELD}%. Run again when the host is quiet.`;
    return { output: text(report), complaint, code: 1 };
  }
  const output = flags.json ? JSON.stringify(report, null, 2) : (flags.markdown ? markdown : text)(report);
  return { output, code: report.benchmarks.some(({ error }) => error) ? 1 : 0 };
}
