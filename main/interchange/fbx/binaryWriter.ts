import { deflateSync } from 'node:zlib';
import { MAGIC } from './format.ts';

export const VERSION = 7400;

/** A plain number is a 32-bit integer and a bigint a 64-bit one. */
export type Field =
  number | bigint | boolean | string | { double: number } | Buffer | Int32Array | Float32Array | BigInt64Array;

export interface OutRecord {
  name: string;
  fields: Field[];
  /** An empty list is still opened and closed. */
  children?: OutRecord[];
}

export const leaf = (name: string, ...fields: Field[]): OutRecord => ({ name, fields });
export const branch = (name: string, fields: Field[], children: OutRecord[]): OutRecord => ({ name, fields, children });

/** Autodesk's reader checks that these agree with each other and with the footer's id. */
export const STAMP = [
  leaf('FileId', Buffer.from('28b32aebb624ccc2bfc8b02aa92bfcf1', 'hex')),
  leaf('CreationTime', '1970-01-01 10:00:00:000'),
];
const FOOTER_ID = Buffer.from('fabcab09d0c8d466b176fb831cf7267e00000000', 'hex');
const FOOTER_END = Buffer.from('f85a8c6adef5d97eece90ce3758f290b', 'hex');
const END_OF_LIST = Buffer.alloc(13);

const bytesOf = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
const words = (...values: number[]): Buffer => bytesOf(Uint32Array.from(values));
const coded = (code: string, ...parts: Buffer[]): Buffer => Buffer.concat([Buffer.from(code), ...parts]);

function encodeField(field: Field): Buffer {
  if (typeof field === 'number') return coded('I', words(field));
  if (typeof field === 'bigint') return coded('L', bytesOf(BigInt64Array.of(field)));
  if (typeof field === 'boolean') return coded('C', Buffer.of(Number(field)));
  if (typeof field === 'string') return coded('S', words(Buffer.byteLength(field)), Buffer.from(field));
  if ('double' in field) return coded('D', bytesOf(Float64Array.of(field.double)));
  if (Buffer.isBuffer(field)) return coded('R', words(field.length), field);
  const code = field instanceof Int32Array ? 'i' : field instanceof Float32Array ? 'f' : 'l';
  const packed = field.byteLength > 128;
  const data = packed ? deflateSync(bytesOf(field)) : bytesOf(field);
  return coded(code, words(field.length, Number(packed), data.length), data);
}

export function writeBinary(records: OutRecord[]): Buffer {
  const chunks: Buffer[] = [];
  let length = 0;
  const add = (chunk: Buffer): void => {
    chunks.push(chunk);
    length += chunk.length;
  };
  const addList = (list: OutRecord[]): void => {
    for (const { name, fields, children } of list) {
      const data = Buffer.concat(fields.map(encodeField));
      const head = Buffer.concat([words(0, fields.length, data.length), Buffer.of(name.length), Buffer.from(name)]);
      add(head);
      add(data);
      if (children) addList(children);
      head.writeUInt32LE(length);
    }
    add(END_OF_LIST);
  };
  add(Buffer.concat([MAGIC, words(VERSION)]));
  addList(records);
  add(FOOTER_ID);
  add(Buffer.concat([Buffer.alloc(16 - (length % 16)), words(VERSION), Buffer.alloc(120), FOOTER_END]));
  return Buffer.concat(chunks);
}
