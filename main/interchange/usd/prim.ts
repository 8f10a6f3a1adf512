import type { SourceFile } from '../kit/importer.ts';

/** A number, text, a path, a tuple or list, or a dictionary. Numbers in tuples and lists are flattened on reading. */
export type Value = number | string | null | Value[] | { [key: string]: Value } | ArrayLike<number>;

export interface Attribute {
  type?: string;
  value?: Value;
  /** In rising time. */
  samples?: [code: number, value: Value][];
  /** Of a relationship or a connection. */
  targets?: string[];
  metadata?: Record<string, Value>;
  /** On the stage: the layer that gave the value, which is where a file's path starts from. */
  layer?: SourceFile;
}

export interface Reference {
  /** Empty for the same layer. */
  asset: string;
  /** Empty for the layer's default prim. */
  path: string;
  /** A time code there is at `offset + scale * code` here. */
  offset?: number;
  scale?: number;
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
  /** On the stage. */
  parent?: Prim;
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

const childrenByName = new WeakMap<Prim, Map<string, Prim>>();

function childOf(prim: Prim, name: string): Prim | undefined {
  const children = childrenByName.get(prim) ?? new Map(prim.children.map((child) => [child.name, child]));
  childrenByName.set(prim, children);
  return children.get(name);
}

export function primAt(root: Prim, path: string): Prim | undefined {
  const names = path.split('.')[0].split('/').filter(Boolean);
  return names.reduce<Prim | undefined>((prim, name) => prim && childOf(prim, name), root);
}

/** It and all above it, nearest first. */
export const lineageOf = (prim: Prim | undefined): Prim[] => (prim ? [prim, ...lineageOf(prim.parent)] : []);

export const withAllBelow = (prim: Prim): Prim[] => [prim, ...prim.children.flatMap(withAllBelow)];

/** The nearest prim that has an attribute, for those that pass down to children. */
export function holderOf(prim: Prim, name: string): Prim {
  return lineageOf(prim).find(({ attributes }) => attributes.has(name)) ?? prim;
}

/** The prims that a relationship of the stage leads to. */
export function targetsOf(prim: Prim, name: string): (Prim | undefined)[] {
  return prim.attributes.get(name)?.targets?.map((path) => primAt(lineageOf(prim).pop() as Prim, path)) ?? [];
}

export function displayName({ name, metadata }: Prim): string {
  return (typeof metadata.displayName === 'string' && metadata.displayName) || name;
}

export const isFalse = (value: Value | undefined): boolean => /^(false|0)$/.test(String(value));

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

export const stillNumbers = (prim: Prim, name: string): number[] => numbersOf(stillValue(prim, name));

export const stillTokens = (prim: Prim, name: string): string[] => [stillValue(prim, name) ?? []].flat().map(String);
