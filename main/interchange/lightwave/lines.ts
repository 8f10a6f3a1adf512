import { UserError } from '../../../core/base/errors.ts';

export const MAX_DEPTH = 256;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** Splits off the first word. The rest keeps its inner spaces, as names and paths need. */
export function firstWord(text: string): [word: string, rest: string] {
  const end = text.search(/\s/);
  return end < 0 ? [text, ''] : [text.slice(0, end), text.slice(end).trim()];
}

/** A cursor over the lines of a scene that are not blank. */
export class Lines {
  readonly #lines: string[];
  #read = 0;

  constructor(text: string) {
    this.#lines = text.split('\n');
  }

  get progress(): number {
    return this.#read / this.#lines.length;
  }

  /** The next line, trimmed. It is empty at the end of the file. */
  peek(): string {
    let at = this.#read;
    while (at < this.#lines.length && this.#lines[at].trim() === '') at++;
    return this.#lines[at]?.trim() ?? '';
  }

  next(): string {
    while (this.#read < this.#lines.length) {
      const line = this.#lines[this.#read++].trim();
      if (line !== '') return line;
    }
    throw new UserError('The scene ends too early; the file may be cut short.');
  }

  /** Takes the next line if it starts with the keyword, and gives the rest of it. */
  take(keyword: string): string | undefined {
    return firstWord(this.peek())[0] === keyword ? firstWord(this.next())[1] : undefined;
  }

  /** An error at the line last read. */
  fault(cause: string): UserError {
    return new UserError(`Line ${this.#read}: ${cause}.`);
  }

  numbers(text: string, atLeast = 1): number[] {
    const values = text.split(/\s+/).map((word) => (NUMBER.test(word) ? Number(word) + 0 : NaN));
    if (values.length >= atLeast && values.every(Number.isFinite)) return values;
    throw this.fault(`expected ${atLeast === 1 ? 'a number' : `${atLeast} numbers`}, not "${text.slice(0, 60)}"`);
  }

  count(text = this.next()): number {
    const [count] = this.numbers(text);
    if (Number.isInteger(count) && count >= 0 && count <= this.#lines.length) return count;
    throw this.fault(`the file cannot hold a count of ${count}; it may be cut short`);
  }

  /** Skips the rest of a block whose opening line has been read. */
  skipBlock(): void {
    for (let depth = 1; depth > 0;) {
      const line = this.next();
      if (line === '}') depth--;
      else if (firstWord(line)[0] === 'Plugin' && line.includes('Handler')) this.skipPlugin();
      else if (line.startsWith('{') && !line.endsWith('}') && ++depth > MAX_DEPTH)
        throw this.fault(`blocks are nested more than ${MAX_DEPTH} deep`);
    }
  }

  skipPlugin(): void {
    while (this.next() !== 'EndPlugin');
  }
}
