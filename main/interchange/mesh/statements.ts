export interface Statement {
  /** In lower case. */
  keyword: string;
  words: string[];
  /** All after the keyword, as it was typed. */
  rest: string;
  text: string;
  /** From 1. */
  line: number;
}

/** The lines of an OBJ or MTL file, without comments, and joined where one ends in a backslash. */
export function* statementsOf(whole: string): Generator<Statement> {
  let continued = '';
  for (const [index, part] of whole.split('\n').entries()) {
    // A name may hold a #, as 3ds Max's "Material #1" does.
    const comment = /^\s*(newmtl|usemtl)\s/i.test(part) ? /\s#(?!\d).*/ : /(^|\s)#.*/;
    const text = (continued + part).replace(comment, '').trim();
    continued = text.endsWith('\\') ? `${text.slice(0, -1)} ` : '';
    if (continued || text === '') continue;
    const [typed, ...words] = text.split(/\s+/);
    yield { keyword: typed.toLowerCase(), words, rest: text.slice(typed.length).trim(), text, line: index + 1 };
  }
}
