import { UserError } from '../base/errors.ts';

const CLOSING_QUOTES = new Map([
  ['"', '"'],
  ["'", "'"],
  ['“', '”'],
  ['‘', '’'],
]);

export interface Word {
  text: string;
  /** Its place in the line, quotes included. */
  start: number;
  end: number;
}

/** Reads a line that may be unfinished: `unclosed` says that its last word lacks the closing quote. */
export function scanCommandLine(line: string): { words: Word[]; comment?: true; unclosed?: true } {
  const words: Word[] = [];
  const plain = /\S+/y;
  for (let at = 0; at < line.length;) {
    const start = at;
    plain.lastIndex = at;
    const word = plain.exec(line)?.[0];
    if (word === undefined) {
      at++;
      continue;
    }
    if ((words.length === 0 ? /^(#|\/\/)/ : /^(#|\/\/)$/).test(word)) return { words, comment: true };
    const closing = CLOSING_QUOTES.get(word[0]);
    if (!closing) {
      at += word.length;
      words.push({ text: word, start, end: at });
      continue;
    }
    let text = '';
    for (at++; ; at++) {
      if (at >= line.length) return { words: [...words, { text, start, end: at }], unclosed: true };
      if (line[at] === closing && line[++at] !== closing) break;
      text += line[at];
    }
    words.push({ text, start, end: at });
  }
  return { words };
}

/**
 * Splits `Name arg "two words"` into words. A quote opens only at the start of a word, and is doubled to stand for
 * itself. Backslashes are plain, so Windows paths need no care. A word that is `#` or `//` starts a comment, as does
 * either at the start of the line.
 */
export function splitCommandLine(line: string): string[] {
  const { words, unclosed } = scanCommandLine(line);
  if (unclosed) throw new UserError(`A closing quote is missing in: ${line.trim().slice(0, 200)}`);
  return words.map(({ text }) => text);
}

/** The word as `splitCommandLine` needs it. */
export function quoteWord(word: string): string {
  return /^[^\s"'“‘#/]\S*$|^\/[^\s/]\S*$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
}
