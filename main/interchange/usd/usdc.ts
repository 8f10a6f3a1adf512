import { messageOf, UserError } from '../../../core/base/errors.ts';
import { CrateParser } from './crate.ts';
import { newPrim, numbersOf, type Attribute, type Prim, type Reference, type Value } from './prim.ts';

interface Fields extends Record<string, unknown> {
  timeSamples?: { times: ArrayLike<number>; values: Value[] };
  primChildren?: string[];
  subLayers?: string[];
  subLayerOffsets?: Pick<Reference, 'offset' | 'scale'>[];
}

const SPECIFIERS = ['def', 'over', 'class'];
/** The format's numbers for an attribute and a relationship, and for a prim and a variant. */
const PROPERTIES = new Set([1, 8]);
const OWNERS = new Set([6, 10]);

function attributeOf(fields: Fields): Attribute {
  const { timeSamples } = fields;
  const type = String(fields.typeName);
  const targets = fields.targetPaths ?? fields.connectionPaths ?? undefined;
  if (targets !== undefined && !(Array.isArray(targets) && targets.every((path) => typeof path === 'string')))
    throw new UserError('it is damaged (a connection leads to no path)');
  // Binary quaternions have their real part last, and text has it first.
  const reorder = (value: Value): Value =>
    value && type.startsWith('quat') ? numbersOf(value).map((_, at, all) => all[at % 4 ? at - 1 : at + 3]) : value;
  return {
    type,
    value: fields.default === undefined ? undefined : reorder(fields.default as Value),
    samples: timeSamples && Array.from(timeSamples.times, (code, index) => [code, reorder(timeSamples.values[index])]),
    targets,
    metadata: fields as Record<string, Value>,
  };
}

function primOf(name: string, fields: Fields): Prim {
  const prim = newPrim(name, SPECIFIERS[Number(fields.specifier ?? 0)], String(fields.typeName ?? ''));
  const subLayers = fields.subLayers?.map((asset, index) => ({ asset, ...fields.subLayerOffsets?.[index] }));
  const variants = fields.variantSelection;
  prim.metadata = { ...fields, ...(subLayers && { subLayers }), ...(!!variants && { variants }) } as Prim['metadata'];
  prim.references = [fields.inheritPaths, fields.references, fields.payload, fields.specializes]
    .flatMap((arcs) => (arcs ?? []) as (string | Reference)[])
    .map((arc) => (typeof arc === 'string' ? { asset: '', path: arc } : arc))
    .filter(({ asset, path }) => asset || path);
  return prim;
}

/** USD's binary form, which is a table of paths. */
export function parseUsdc(bytes: Uint8Array): Prim {
  let specs: [string, { specType: number; fields: Fields }][];
  try {
    specs = Object.entries(new CrateParser().parseData(new Uint8Array(bytes).buffer).specsByPath);
  } catch (error) {
    throw new UserError(`it is damaged (${messageOf(error)})`);
  }
  const root = primOf('', specs.find(([path]) => path === '/')?.[1].fields ?? {});
  const prims = new Map([['', root]]);
  for (const [path, { specType, fields }] of specs.sort(([a], [b]) => a.length - b.length)) {
    const cut = path.lastIndexOf(PROPERTIES.has(specType) ? '.' : '/');
    const [owner, name] = [prims.get(path.slice(0, cut)), path.slice(cut + 1)];
    if (PROPERTIES.has(specType)) owner?.attributes.set(name, attributeOf(fields));
    if (!owner || !OWNERS.has(specType)) continue;
    const variant = /^\{(.*)=(.*)\}$/.exec(name);
    const prim = primOf(variant ? '' : name, fields);
    prims.set(path, prim);
    if (!variant) owner.children.push(prim);
    else
      owner.variants.set(variant[1], (owner.variants.get(variant[1]) ?? new Map<string, Prim>()).set(variant[2], prim));
  }
  for (const { children, metadata } of prims.values()) {
    const places = new Map((metadata as Fields).primChildren?.map((name, place) => [name, place]));
    children.sort((a, b) => (places.get(a.name) ?? 0) - (places.get(b.name) ?? 0));
  }
  return root;
}
