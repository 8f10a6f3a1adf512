import type { ControlFields } from '../../core/booth/board.ts';
import { splitCommandLine } from '../../core/syntax/line.ts';
import { ArgumentError } from '../../core/syntax/spec.ts';
import type { CommandRunner } from '../base/commandRunner.ts';

const VARIABLE = /^\$(value|x|y|z|device)$/i;

/** What a control's command lines can refer to. */
export type Variables = Record<'value' | 'x' | 'y' | 'z', number> & { device: string };

/** Arguments that are not known until the control fires are checked then. */
export function checkCommandLine({ commands }: CommandRunner, line: string): void {
  try {
    commands.check(line);
  } catch (error) {
    if (!(error instanceof ArgumentError && splitCommandLine(line).some((word) => VARIABLE.test(word)))) throw error;
  }
}

/** Stops at the first failure. Only whole arguments are replaced, after splitting, so no value can add a word. */
export async function runAction(
  runner: CommandRunner,
  { commands, script }: ControlFields,
  variables: Variables,
  gesture: string,
): Promise<void> {
  const fill = (word: string): string =>
    VARIABLE.test(word) ? String(variables[word.slice(1).toLowerCase() as keyof Variables]) : word;
  for (const line of commands) {
    const words = splitCommandLine(line);
    if (words.length > 0) await runner.run(words[0], words.slice(1).map(fill), gesture);
  }
  if (script.trim() !== '') await runner.run('RunScriptText', [script, variables.value], gesture);
}
