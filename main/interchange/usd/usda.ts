/** USD's text form. three's parser goes by line and drops a layer's time range, so this one goes by token. */
import { UserError } from '../../../core/base/errors.ts';
import { MAX_NESTING } from '../../../core/project/rules.ts';
import { newPrim, type Attribute, type Prim, type Value } from './prim.ts';

const SPACE = /(?:\s+|#.*|\/\/.*|\/\*[^]*?\*\/|;)*/y;
const TOKEN =
  /"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|@@@[^]*?@@@|@[^@\n]*@|<[^>\n]*>|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|-?[\p{L}_][\p{L}\p{N}_]*(?:[:.][\p{L}\p{N}_]+)*(?:\[\])?|[^]/iuy;
const LIST_EDITS = new Set(['add', 'append', 'prepend', 'delete', 'reorder']);
const QUALIFIERS = new Set([...LIST_EDITS, 'custom', 'uniform', 'varying', 'config']);
const ARCS = new Set(['references', 'payload', 'inherits', 'specializes']);
const ESCAPES: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t' };

function unquoted(token: string): string {
  const marks = /^("""|'''|@@@)/.test(token) ? 3 : 1;
  const text = token.slice(marks, -marks);
  if (/^[@<]/.test(token)) return text;
  return text.replace(/\\(x[\da-f]{2}|[^])/gi, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

class Parser {
  readonly #text: string;
  #at = 0;
  #token = '';
  #depth = 0;

  constructor(text: string) {
    this.#text = text;
    this.#next();
  }

  layer(): Prim {
    const root = newPrim();
    this.#metadata(root);
    while (this.#token !== '') this.#statement(root);
    return root;
  }

  #next(): string {
    const taken = this.#token;
    SPACE.lastIndex = this.#at;
    TOKEN.lastIndex = this.#at += SPACE.exec(this.#text)?.[0].length ?? 0;
    this.#token = TOKEN.exec(this.#text)?.[0] ?? '';
    this.#at += this.#token.length;
    return taken;
  }

  #refuse(expected: string): never {
    const line = this.#text.slice(0, this.#at).split('\n').length;
    throw new UserError(
      this.#token ? `line ${line} has "${this.#token.slice(0, 30)}" in place of ${expected}` : 'it is cut short',
    );
  }

  #take(mark: string): boolean {
    return this.#token === mark && this.#next() !== '';
  }

  #word(): string {
    return /^[\p{L}_]/u.test(this.#token) ? this.#next() : this.#refuse('a name');
  }

  #string(): string {
    return /^["'][^]/.test(this.#token) ? unquoted(this.#next()) : this.#refuse('a quoted name');
  }

  /** Reads entries up to a closing mark, with or without commas between them. */
  #enclosed(open: string, close: string, entry: () => void): void {
    if (!this.#take(open)) this.#refuse(`"${open}"`);
    if (++this.#depth > MAX_NESTING) throw new UserError(`it is nested more than ${MAX_NESTING} deep`);
    while (!this.#take(close)) {
      entry();
      this.#take(',');
    }
    this.#depth--;
  }

  #value(): Value {
    const token = this.#token;
    if (token === '(' || token === '[') {
      const list: Value[] = [];
      this.#enclosed(token, token === '(' ? ')' : ']', () => list.push(this.#value()));
      return list;
    }
    if (token === '{') return this.#dictionary();
    if (/^[-+]?\.?\d/.test(token)) return Number(this.#next());
    if (/^@[^]/.test(token)) {
      const asset = unquoted(this.#next());
      const path = this.#token.startsWith('<') ? unquoted(this.#next()) : '';
      return { asset, path, ...this.#timing() };
    }
    if (/^<[^]/.test(token)) {
      const path = unquoted(this.#next());
      const timing = this.#timing();
      return timing ? { asset: '', path, ...timing } : path;
    }
    if (/^["'][^]/.test(token)) return unquoted(this.#next());
    if (/^-?(inf|nan)$/.test(token)) return Number(this.#next());
    return this.#take('None') ? null : /^\p{L}/u.test(token) ? this.#next() : this.#refuse('a value');
  }

  /** What may follow a reference or a sublayer. */
  #timing(): Record<string, Value> | undefined {
    if (!/^\(\s*(offset|scale|customData)\b/.test(this.#text.slice(this.#at - 1, this.#at + 40))) return undefined;
    const holder = newPrim();
    this.#metadata(holder);
    return holder.metadata;
  }

  /** `type name = value`, or `key: value` as in time samples. */
  #dictionary(): Record<string, Value> {
    const entries: [string, Value][] = [];
    this.#enclosed('{', '}', () => {
      let key = this.#value();
      if (!this.#take(':')) {
        key = this.#value();
        if (!this.#take('=')) this.#refuse('"="');
      }
      entries.push([String(key), this.#value()]);
    });
    return Object.fromEntries(entries);
  }

  #metadata(owner: Pick<Prim, 'metadata' | 'references'>): void {
    if (this.#token !== '(') return;
    this.#enclosed('(', ')', () => {
      if (/^["']/.test(this.#token)) return void this.#string();
      const edit = LIST_EDITS.has(this.#token) ? this.#next() : '';
      const key = this.#word();
      const value = this.#take('=') ? this.#value() : this.#refuse('"="');
      if (edit === 'delete' || key === '__proto__') return;
      if (!ARCS.has(key)) return void (owner.metadata[key] = value);
      for (const arc of [value ?? []].flat() as (string | { asset: string; path: string })[]) {
        owner.references.push(typeof arc === 'string' ? { asset: '', path: arc } : arc);
      }
    });
  }

  #body(prim: Prim): Prim {
    this.#metadata(prim);
    this.#enclosed('{', '}', () => this.#statement(prim));
    return prim;
  }

  #statement(parent: Prim): void {
    if (/^(def|over|class)$/.test(this.#token)) {
      const specifier = this.#next();
      const type = /^["']/.test(this.#token) ? '' : this.#word();
      parent.children.push(this.#body(newPrim(this.#string(), specifier, type)));
    } else if (this.#take('variantSet')) {
      const choices = new Map<string, Prim>();
      parent.variants.set(this.#string(), choices);
      this.#take('=');
      this.#enclosed('{', '}', () => void choices.set(this.#string(), this.#body(newPrim())));
    } else {
      this.#property(parent);
    }
  }

  #property(prim: Prim): void {
    const edit = this.#token;
    while (QUALIFIERS.has(this.#token)) this.#next();
    const type = this.#word();
    const [name, aspect] = (this.#token === '=' ? type : this.#word()).split('.');
    const attribute: Attribute = prim.attributes.get(name) ?? { type };
    prim.attributes.set(name, attribute);
    const value = this.#take('=') ? this.#value() : undefined;
    if (aspect === 'timeSamples') {
      attribute.samples = Object.entries(value ?? {}).map(([code, sample]) => [Number(code), sample as Value]);
      attribute.samples.sort((a, b) => a[0] - b[0]);
    } else if (aspect === 'connect' || type === 'rel') {
      if (value !== undefined && edit !== 'delete')
        attribute.targets = [value ?? []].flat().map((target) => String((target as { path?: string }).path ?? target));
    } else if (!aspect) {
      attribute.value = value;
    }
    this.#metadata({ metadata: (attribute.metadata ??= {}), references: [] });
  }
}

export function parseUsda(text: string): Prim {
  if (!/^\s*#usda\s/.test(text)) throw new UserError('it is not a USD file');
  return new Parser(text).layer();
}
