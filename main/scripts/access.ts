import { commandGroups } from '../../core/commands/index.ts';
import type { CommandSpec } from '../../core/syntax/spec.ts';

const harmless = new Set(
  Object.values<Record<string, CommandSpec>>(commandGroups)
    .flatMap((group) => Object.entries(group))
    .filter(([, spec]) => !spec.restricted && spec.args.every((arg) => arg.kind !== 'path'))
    .map(([name]) => name),
);

/** Whether any script may run a command, given its registered name. What a plug-in's command reaches is unknown. */
export function isOpenToScripts(name: string): boolean {
  return harmless.has(name);
}
