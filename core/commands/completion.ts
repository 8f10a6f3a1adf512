import { sameName } from '../base/names.ts';
import type { DeviceInfo, ManagerInfo } from '../devices/info.ts';
import { inOrder, type Project } from '../project/project.ts';
import { traitName } from '../project/traits.ts';
import { quoteWord, scanCommandLine } from '../syntax/line.ts';
import type { CommandInfo } from '../syntax/spec.ts';

/** What there is to name. */
export interface Vocabulary {
  commands: readonly CommandInfo[];
  project: Project;
  devices: readonly Pick<DeviceInfo, 'name' | 'tracks'>[];
  managers: readonly Pick<ManagerInfo, 'name'>[];
}

export interface Completion {
  /** Where the word that is being typed starts. */
  start: number;
  /** Those that start with what is typed come first, then those that contain it. */
  candidates: string[];
  /** Once the name is finished. */
  command?: CommandInfo;
  arg?: CommandInfo['args'][number];
}

function namesFor(
  command: CommandInfo,
  arg: CommandInfo['args'][number],
  given: string[],
  known: Vocabulary,
): string[] {
  const { project, devices, managers } = known;
  const names = (all: readonly { name: string }[]): string[] => all.map(({ name }) => name);
  if (arg.choices) return [...arg.choices];
  if (arg.kind === 'item') return names(inOrder(project.items));
  if (arg.kind === 'trait') return inOrder(project.traits).map((trait) => traitName(project, trait));
  if (arg.kind === 'device') return names(devices);
  if (arg.kind === 'manager') return names(managers);
  if (arg.name === 'character') return names(inOrder(project.characters));
  if (arg.name === 'performance') return names(inOrder(project.performances));
  if (arg.name !== 'track') return [];
  const device = given[command.args.findIndex(({ kind }) => kind === 'device')] ?? '';
  return names(devices.find(({ name }) => sameName(name, device))?.tracks ?? []);
}

function matching(names: string[], typed: string): string[] {
  const place = (name: string): number => name.toLowerCase().indexOf(typed.toLowerCase());
  const rank = (name: string): number => (sameName(name, typed) ? 0 : place(name) === 0 ? 1 : 2);
  return names.filter((name) => place(name) >= 0).sort((a, b) => rank(a) - rank(b));
}

/** What could stand at the end of a line that is typed up to the caret. */
export function complete(line: string, known: Vocabulary): Completion {
  const { words, comment } = scanCommandLine(line);
  const current = words.at(-1)?.end === line.length ? words.pop() : undefined;
  const { start, text: typed } = current ?? { start: line.length, text: '' };
  const [name, ...given] = words.map(({ text }) => text);
  if (comment) return { start, candidates: [] };
  if (words.length === 0) {
    const names = known.commands.map((command) => command.name).sort();
    return { start, candidates: current ? matching(names, typed) : [] };
  }
  const command = known.commands.find((candidate) => sameName(candidate.name, name));
  const last = command?.args.at(-1);
  const arg = command?.args.at(given.length) ?? (last?.arity === 'rest' ? last : undefined);
  return {
    start,
    command,
    arg,
    candidates: command && arg ? matching(namesFor(command, arg, given, known), typed) : [],
  };
}

/** Puts a candidate in place of the whole word that starts at `start`, and gives the caret's place after it. */
export function withCandidate(line: string, start: number, candidate: string): { line: string; caret: number } {
  const end = scanCommandLine(line).words.find((word) => word.start === start)?.end ?? start;
  const head = `${line.slice(0, start)}${quoteWord(candidate)} `;
  return { line: head + line.slice(end).trimStart(), caret: head.length };
}
