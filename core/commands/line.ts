import { UserError } from '../errors.ts';

const CLOSING_QUOTES = new Map([
  ['"', '"'],
  ["'", "'"],
  ['“', '”'],
  ['‘', '’'],
]);

/**
 * Splits `Name arg "two words"` into words. A quote opens only at the start of a word, and is doubled to stand for
 * itself. Backslashes are plain, so Windows paths need no care. A word that is `#` or `//` starts a comment, as does
 * either at the start of the line.
 */
export function splitCommandLine(line: string): string[] {
  const words: string[] = [];
  const plain = /\S+/y;
  for (let at = 0; at < line.length;) {
    plain.lastIndex = at;
    const word = plain.exec(line)?.[0];
    if (word === undefined) {
      at++;
      continue;
    }
    if ((words.length === 0 ? /^(#|\/\/)/ : /^(#|\/\/)$/).test(word)) break;
    const closing = CLOSING_QUOTES.get(word[0]);
    if (!closing) {
      words.push(word);
      at += word.length;
      continue;
    }
    let quoted = '';
    for (at++; ; at++) {
      if (at >= line.length) throw new UserError(`A closing quote is missing in: ${line.trim().slice(0, 200)}`);
      if (line[at] === closing && line[++at] !== closing) break;
      quoted += line[at];
    }
    words.push(quoted);
  }
  return words;
}

/** The word as `splitCommandLine` needs it. */
export function quoteWord(word: string): string {
  return /^[^\s"'“‘#/]\S*$|^\/[^\s/]\S*$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
}
