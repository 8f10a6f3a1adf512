import { USDCParser } from 'three/addons/loaders/usd/USDCParser.js';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import { newPrim, type Prim, type Value } from './prim.ts';

interface Fields extends Record<string, unknown> {
  timeSamples?: { times: ArrayLike<number>; values: Value[] };
}

const SPECIFIERS = ['def', 'over', 'class'];

/** USD's binary form, which three decodes into a table of paths. Its composition arcs are not followed. */
export function parseUsdc(bytes: Uint8Array, note: (text: string) => void): Prim {
  let specs: [string, { fields: Fields }][];
  try {
    specs = Object.entries(new USDCParser().parseData(new Uint8Array(bytes).buffer).specsByPath);
  } catch (error) {
    throw new UserError(`it is damaged (${messageOf(error)})`);
  }
  const prims = new Map([['/', newPrim()]]);
  for (const [path, { fields }] of specs.sort(([a], [b]) => a.length - b.length)) {
    if (path.includes('{') || fields.references || fields.payload)
      note('References and variants in binary USD were left out.');
    if (path.includes('{')) continue;
    const [owner, property] = path.split('.');
    if (property !== undefined) {
      const { timeSamples } = fields;
      // Binary quaternions have their real part last, and text has it first.
      const reorder = (value: Value): Value =>
        /^quat.$/.test(String(fields.typeName)) ? [3, 0, 1, 2].map((part) => (value as number[])[part]) : value;
      prims.get(owner)?.attributes.set(property, {
        value: fields.default === undefined ? undefined : reorder(fields.default as Value),
        samples:
          timeSamples && Array.from(timeSamples.times, (code, index) => [code, reorder(timeSamples.values[index])]),
        targets: (fields.targetPaths ?? fields.connectionPaths) as string[] | undefined,
        metadata: fields as Record<string, Value>,
      });
      continue;
    }
    const cut = path.lastIndexOf('/');
    const prim =
      prims.get(path) ??
      newPrim(path.slice(cut + 1), SPECIFIERS[Number(fields.specifier ?? 0)], String(fields.typeName ?? ''));
    prim.metadata = fields as Record<string, Value>;
    if (path !== '/') prims.get(path.slice(0, cut) || '/')?.children.push(prim);
    prims.set(path, prim);
  }
  return prims.get('/') as Prim;
}
