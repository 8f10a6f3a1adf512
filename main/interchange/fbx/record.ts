/** The tree that binary and ASCII files both hold. */
import { UserError } from '../../../core/base/errors.ts';

export const MAX_DEPTH = 256;
export const MAX_RECORDS = 10_000_000;

export type NumberList = Float64Array | Float32Array | Int32Array;
export type Value = number | bigint | string | Uint8Array | NumberList;

export interface FbxRecord {
  name: string;
  values: Value[];
  children: FbxRecord[];
}

export function childOf(record: FbxRecord | undefined, name: string): FbxRecord | undefined {
  return record?.children.find((child) => child.name === name);
}

export function childrenOf(record: FbxRecord | undefined, name: string): FbxRecord[] {
  return record?.children.filter((child) => child.name === name) ?? [];
}

export function textOf(record: FbxRecord | undefined, name: string): string {
  const value = childOf(record, name)?.values[0];
  return typeof value === 'string' ? value : '';
}

export function listOf(record: FbxRecord | undefined, name: string): NumberList {
  const value = childOf(record, name)?.values[0];
  return typeof value === 'object' && !(value instanceof Uint8Array) ? value : new Float64Array();
}

export function checkVersion(version: number): void {
  if (version < 7000) throw new UserError(`it is FBX version ${version / 1000}; save it as FBX 2011 (7.1) or later`);
}
