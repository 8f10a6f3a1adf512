import { setImmediate } from 'node:timers/promises';
import { messageOf, UserError } from '../../core/base/errors.ts';
import type { Source } from './source.ts';

/** Visits the lines in turn, and lets samples in between them. The first failure ends it and names its line. */
export async function forEachLine(
  { name, code }: Source,
  visit: (line: string, number: number) => unknown,
): Promise<void> {
  for (const [index, line] of code.split('\n').entries()) {
    if (line.trim() === '') continue;
    try {
      await visit(line, index + 1);
    } catch (error) {
      throw new UserError(`${name}, line ${index + 1}: ${messageOf(error)}`);
    }
    await setImmediate();
  }
}
