import { UserError } from '../../../core/base/errors.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Takes a decimal comma and a typographic minus too. */
export function numberOnLine(word: string | undefined, line: number): number {
  const plain = word?.replace(',', '.').replaceAll('−', '-') ?? '';
  if (NUMBER.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
  const found = word === undefined ? 'nothing' : JSON.stringify(word.slice(0, 40));
  throw new UserError(`line ${line} has ${found} where a number should be`);
}
