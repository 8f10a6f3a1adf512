/** A number, text, a path, a tuple or list, or a dictionary. Numbers in tuples and lists are flattened on reading. */
export type Value = number | string | null | Value[] | { [key: string]: Value } | ArrayLike<number>;

export interface Attribute {
  value?: Value;
  /** In rising time. */
  samples?: [code: number, value: Value][];
  /** Of a relationship or a connection. */
  targets?: string[];
  metadata?: Record<string, Value>;
}

export interface Reference {
  /** Empty for the same layer. */
  asset: string;
  /** Empty for the layer's default prim. */
  path: string;
}

/** A prim as one layer describes it. The layer itself is a prim with no name. */
export interface Prim {
  name: string;
  specifier: string;
  type: string;
  metadata: Record<string, Value>;
  /** References, payloads and inherits, strongest first. */
  references: Reference[];
  attributes: Map<string, Attribute>;
  children: Prim[];
  variants: Map<string, Map<string, Prim>>;
}

export function newPrim(name = '', specifier = 'def', type = ''): Prim {
  return {
    name,
    specifier,
    type,
    metadata: {},
    references: [],
    attributes: new Map(),
    children: [],
    variants: new Map(),
  };
}

export function primAt(root: Prim, path: string): Prim | undefined {
  const names = path.split('.')[0].split('/').filter(Boolean);
  return names.reduce<Prim | undefined>((prim, name) => prim?.children.find((child) => child.name === name), root);
}

export function numbersOf(value: Value | undefined): number[] {
  if (typeof value === 'number') return [value];
  if (ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<number>, Number);
  return Array.isArray(value) ? (value as unknown[]).flat(2).map(Number) : [];
}

/** The value where nothing animates it, else the first sample. */
export function stillValue(prim: Prim, name: string): Value | undefined {
  const attribute = prim.attributes.get(name);
  return attribute?.samples?.[0]?.[1] ?? attribute?.value ?? undefined;
}
