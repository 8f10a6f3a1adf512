const MOST_NOTES = 200;
const LONGEST_NOTE = 500;

/** What an import has to tell. Repeats are counted, and the list is bounded. */
export class Notes {
  readonly #counts = new Map<string, number>();
  #dropped = 0;

  readonly add = (whole: string): void => {
    const text = whole.length > LONGEST_NOTE ? `${whole.slice(0, LONGEST_NOTE)}…` : whole;
    const count = this.#counts.get(text) ?? 0;
    if (count > 0 || this.#counts.size < MOST_NOTES) this.#counts.set(text, count + 1);
    else this.#dropped++;
  };

  list(): string[] {
    const notes = [...this.#counts].map(([text, count]) => (count > 1 ? `${text} (${count} times)` : text));
    return this.#dropped > 0 ? [...notes, `${this.#dropped} more notes are not shown.`] : notes;
  }
}
