import { splitCommandLine } from '../../core/commands/line.ts';
import { ArgumentError } from '../../core/commands/spec.ts';
import type { CommandRunner } from '../commands/runner.ts';

const VARIABLE = /^\$(value|x|y|z|device)$/i;

/** Arguments that are not known until the control fires are checked then. */
export function checkCommandLine({ commands }: CommandRunner, line: string): void {
  try {
    commands.check(line);
  } catch (error) {
    if (!(error instanceof ArgumentError && splitCommandLine(line).some((word) => VARIABLE.test(word)))) throw error;
  }
}
