import { UserError } from '../../../core/base/errors.ts';
import { checkLimit } from '../kit/validate.ts';
import { checkVersion, MAX_DEPTH, MAX_RECORDS, type FbxRecord, type Value } from './record.ts';

const ESCAPES: Record<string, string> = { '&quot;': '"', '&cr;': '\r', '&lf;': '\n' };

function valueOf(word: string): Value {
  const number = Number(word);
  if (Number.isNaN(number)) return word;
  return !Number.isSafeInteger(number) && /^-?\d{1,20}$/.test(word) ? BigInt(word) : number;
}

/** The numbers between an array's braces, or nothing if they are not `count` in number. */
function arrayOf(body: string, count: number): Float64Array | undefined {
  if (count > body.length) return undefined;
  const numbers = new Float64Array(count);
  let found = 0;
  for (const [word] of body.slice(body.indexOf(':') + 1).matchAll(/[^\s,]+/g)) numbers[found++] = Number(word);
  return found === count ? numbers : undefined;
}

export function parseAscii(text: string): FbxRecord {
  const version = /\bFBXVersion:\s*(\d+)/.exec(text);
  if (!version) throw new UserError('it is not an FBX file');
  checkVersion(Number(version[1]));

  const tokens = /[\s,]+|;.*|"([^"]*)"|([\w|-]+):|\*(\d+)\s*\{([^}]*)\}|([{}])|([^\s,;"{}*]+)|$/y;
  const root: FbxRecord = { name: '', values: [], children: [] };
  const open = [root];
  let current: FbxRecord | undefined;
  let records = 0;
  while (tokens.lastIndex < text.length) {
    const at = tokens.lastIndex;
    const damaged = (): UserError =>
      new UserError(`it is damaged or cut short at line ${text.slice(0, at).split('\n').length}`);
    const token: (string | undefined)[] | null = tokens.exec(text);
    if (!token) throw damaged();
    const [, quoted, name, count, body, brace, word] = token;
    if (name !== undefined) {
      checkLimit(++records, MAX_RECORDS, 'records');
      current = { name, values: [], children: [] };
      open[open.length - 1].children.push(current);
    } else if (brace === '}') {
      if (open.pop() === root) throw damaged();
      current = undefined;
    } else if (brace === '{') {
      if (!current) throw damaged();
      checkLimit(open.push(current), MAX_DEPTH, 'levels of nesting');
    } else if ((quoted ?? body ?? word) !== undefined) {
      let value: Value | undefined = quoted?.replace(/&(?:quot|cr|lf);/g, (escape) => ESCAPES[escape]);
      if (body !== undefined) value = arrayOf(body, Number(count));
      if (word !== undefined) value = valueOf(word);
      if (!current || value === undefined) throw damaged();
      checkLimit((records += 1 / 8), MAX_RECORDS, 'records');
      current.values.push(value);
    }
  }
  if (open.length > 1) throw new UserError('it is cut short');
  return root;
}
