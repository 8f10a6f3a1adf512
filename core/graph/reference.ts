import type { InputSpec, NodeType, OptionSpec } from './nodeType.ts';

function socket({ name, type, default: value }: InputSpec): string {
  return `${name} (${type}${value ? `, ${[value].flat().join(' ')}` : ''})`;
}

function option({ name, kind, choices }: OptionSpec): string {
  return `${name} (${choices?.join(', ') ?? kind})`;
}

function row({ type, label, help, inputs, outputs, options = [] }: NodeType): string {
  const given = typeof outputs === 'function' ? 'Set by its option' : outputs.map(socket).join(', ');
  const cells = [`${label} \`${type}\``, help, inputs.map(socket).join(', '), given, options.map(option).join(', ')];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** The manual's page of node types. */
export function nodeReference(types: readonly NodeType[]): string {
  const sections = [...Map.groupBy(types, (type) => type.category)].flatMap(([category, members]) => [
    `## ${category}\n`,
    '| Node | Does | Inputs | Outputs | Options |\n|---|---|---|---|---|',
    `${members.map(row).join('\n')}\n`,
  ]);
  return [
    '# Node reference\n',
    'Written by `npm run docs`. After each label stands the type that `AddNode` takes. An input starts at zero unless',
    'a value is given. [Node graphs](graphs.md) explains the editor.\n',
    ...sections,
  ].join('\n');
}
