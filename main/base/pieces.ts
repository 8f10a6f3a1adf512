/** Cuts a large value into pieces that can each be cloned or written as JSON in a few milliseconds. */
import { freeze } from 'immer';
import { idsOf, isTable } from '../../core/project/itemTable.ts';

/** In values: an object, a number or a short text is one. */
const PIECE_WEIGHT = 4000;
/** Copying so many bytes or characters takes about as long as one value. */
const BYTES_PER_VALUE = 256;

type Container = unknown[] | Record<string, unknown>;

/** A list or record opens, under `key` if it stands in a record; runs of its entries follow; and it closes. */
export type Piece = { open: '[' | '{'; key?: string } | { run: Container } | { close: ']' | '}' };

function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** It stops counting once it is over `limit`. A table is never light, since only its pieces can be cloned. */
function weigh(value: unknown, limit: number): number {
  if (typeof value === 'string') return 1 + value.length / BYTES_PER_VALUE;
  if (typeof value !== 'object' || value === null) return 1;
  if (ArrayBuffer.isView(value)) {
    return 1 + (value.buffer instanceof SharedArrayBuffer ? 0 : value.byteLength / BYTES_PER_VALUE);
  }
  let weight = 1;
  if (Array.isArray(value)) {
    if (value.length > limit) return Infinity;
    for (let index = 0; index < value.length && weight <= limit; index++) weight += weigh(value[index], limit - weight);
    return weight;
  }
  if (isTable(value)) return Infinity;
  for (const key in value) {
    weight += weigh((value as Record<string, unknown>)[key], limit - weight);
    if (weight > limit) break;
  }
  return weight;
}

/** Whether a value is to be cut up. */
export function isHeavy(value: unknown): value is Container {
  return isContainer(value) && weigh(value, PIECE_WEIGHT) > PIECE_WEIGHT;
}

/** The value must not change until the last piece is taken. */
export function* piecesOf(value: Container, key?: string): Generator<Piece> {
  const keys = Array.isArray(value) ? undefined : idsOf(value);
  const entries = value as Record<string | number, unknown>;
  const count = (keys ?? (value as unknown[])).length;
  const newRun = (): Container => (keys ? {} : []);
  yield { open: keys ? '{' : '[', key };
  let [run, held] = [newRun(), 0];
  for (let index = 0; index < count; index++) {
    const entry = entries[keys ? keys[index] : index];
    const weight = weigh(entry, PIECE_WEIGHT);
    if (held > 0 && held + weight > PIECE_WEIGHT) {
      yield { run };
      [run, held] = [newRun(), 0];
    }
    if (weight > PIECE_WEIGHT && isContainer(entry)) {
      yield* piecesOf(entry, keys?.[index]);
      continue;
    }
    put(run, keys?.[index], entry);
    held += weight;
  }
  if (held > 0) yield { run };
  yield { close: keys ? '}' : ']' };
}

function put(container: Container, key: string | undefined, value: unknown): void {
  if (Array.isArray(container)) container.push(value);
  else container[key as string] = value;
}

/** Puts a value together again, a step for each piece. If `frozen`, it can go into the project as it is. */
export function* joining(pieces: Iterable<Piece>, frozen = false): Generator<void, unknown> {
  const root: unknown[] = [];
  const open: Container[] = [root];
  for (const piece of pieces) {
    const container = open[open.length - 1];
    if ('open' in piece) {
      open.push(piece.open === '[' ? [] : {});
      put(container, piece.key, open.at(-1));
    } else if ('run' in piece) {
      if (frozen) freeze(piece.run, true);
      if (Array.isArray(container)) container.push(...(piece.run as unknown[]));
      else Object.assign(container, piece.run);
    } else {
      open.pop();
      if (frozen) Object.freeze(container);
    }
    yield;
  }
  if (open.length > 1 || root.length === 0) throw new Error('A value arrived incomplete.');
  return root[0];
}

/** Gives the bytes of `JSON.stringify(value)` in parts, a step for each piece. */
export function* writingJson(value: Container): Generator<void, Buffer[]> {
  const parts: Buffer[] = [];
  let first = true;
  for (const piece of piecesOf(value)) {
    let text: string;
    if ('open' in piece) text = (piece.key === undefined ? '' : `${JSON.stringify(piece.key)}:`) + piece.open;
    else text = 'run' in piece ? JSON.stringify(piece.run).slice(1, -1) : piece.close;
    if (text === '') continue;
    parts.push(Buffer.from(first || 'close' in piece ? text : `,${text}`));
    first = 'open' in piece;
    yield;
  }
  return parts;
}
