import type { CommandInfo } from '../../core/syntax/spec.ts';

function describeArgs({ args }: CommandInfo): string {
  const limited = args.filter(({ kind }) => kind === 'choice');
  return limited.map(({ name, choices = [] }) => ` \`${name}\`: ${choices.join(', ')}.`).join('');
}

/** The command reference as Markdown. */
export function commandReference(commands: readonly CommandInfo[]): string {
  const lines = [
    '# Command reference',
    '',
    'Generated from the registry by `npm run docs`. Arguments in brackets may be left out, and a missing `item` is the',
    'selected one. A `switch` is `on`, `off` or `toggle`. [Command line and remote control](cli.md) says how to run them.',
  ];
  for (const [group, members] of Map.groupBy(commands, (command) => command.group)) {
    lines.push('', `## ${group}`, '', '| Command | Does |', '|---|---|');
    for (const command of members) {
      lines.push(`| \`${command.usage}\` | ${`${command.help}${describeArgs(command)}`.replaceAll('|', '\\|')} |`);
    }
  }
  return `${lines.join('\n')}\n`;
}

/** Every command with what each of its arguments takes, as plain text. */
export function commandList(commands: readonly CommandInfo[]): string {
  const entry = ({ usage, help, args }: CommandInfo): string =>
    [usage, help, ...args.map(({ name, expects }) => `${name}: ${expects}`)].join('\n    ');
  const groups = [...Map.groupBy(commands, (command) => command.group)];
  return groups.map(([group, members]) => `# ${group}\n\n${members.map(entry).join('\n')}\n`).join('\n');
}
