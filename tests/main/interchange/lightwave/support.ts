import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { itemSchema } from '../../../../core/scene/item.ts';
import { Stage } from '../../../../core/scene/stage.ts';
import { scratchFolder } from '../../../support/files.ts';

/** Writes files to a scratch folder, and gives the first one's path. */
export function saved(files) {
  const folder = scratchFolder();
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return join(folder, Object.keys(files)[0]);
}

/** Ids are the items' indices. */
export const stageOf = ({ items }) =>
  new Stage(
    items.map((item, order) =>
      itemSchema.parse({
        ...item,
        order,
        id: `${order}`,
        parent: item.parent?.toString(),
        target: item.target?.toString(),
      }),
    ),
  );

/** What assimp makes of a file, as its XML. */
export function assimpDump(path) {
  const out = join(scratchFolder(), 'dump.assxml');
  execFileSync('assimp', ['dump', path, out, '-r'], { stdio: 'ignore' });
  return readFileSync(out, 'utf8');
}

/** `[frame, ...values]` for each `Position` or `Rotation` key of the node whose name holds `name`. */
export function assimpKeys(dump, name, kind) {
  const node = dump
    .split('<NodeAnim node="')
    .slice(1)
    .find((text) => text.split('"')[0].includes(name));
  const keys = node.matchAll(new RegExp(`<${kind}Key time="([^"]+)">([^<]+)`, 'g'));
  return [...keys].map(([, time, values]) => [time, ...values.trim().split(/\s+/)].map(Number));
}

const packed =
  (size, write) =>
  (...values) => {
    const bytes = Buffer.alloc(values.length * size);
    values.forEach((value, index) => bytes[write](value, index * size));
    return bytes;
  };
export const u2 = packed(2, 'writeUInt16BE');
export const u4 = packed(4, 'writeUInt32BE');
export const f4 = packed(4, 'writeFloatBE');
export const f8 = packed(8, 'writeDoubleBE');
export const text = (words) => words + (words.length % 2 ? '\0' : '\0\0');
const sized =
  (length) =>
  (id, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([Buffer.from(id), length(body.length), body]);
  };
export const chunk = sized(u4);
export const field = sized(u2);
export const form = (...parts) => chunk('FORM', ...parts);

/** A U of area 5 in the plane z = 2, clockwise as seen from -Z. No fan from its first corner covers it. */
export const uPoints = chunk('PNTS', f4(0, 0, 2, 0, 2, 2, 1, 2, 2, 1, 1, 2, 2, 1, 2, 2, 2, 2, 3, 2, 2, 3, 0, 2));
export const uPolygon = u2(8, 0, 1, 2, 3, 4, 5, 6, 7);
export const uLayer = (number, name, pivot, ...parent) =>
  Buffer.concat([
    chunk('LAYR', u2(number, 0), f4(...pivot), text(name), u2(...parent)),
    uPoints,
    chunk('POLS', 'FACE', uPolygon),
    chunk('PTAG', 'SURF', u2(0, 0)),
  ]);
