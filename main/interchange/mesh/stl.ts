import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { UserError } from '../../../core/base/errors.ts';
import type { ImportContext, ImportedScene, SourceFile } from '../kit/importer.ts';

const HEADER = 84;
const FACET = 50;

function textPositions(text: string): Float32Array {
  const numbers = [...text.matchAll(/^[ \t]*vertex[ \t]+(.*)/gim)].flatMap(([line, rest]) => {
    const point = rest.trim().split(/\s+/).map(Number);
    if (point.length !== 3 || !point.every(Number.isFinite))
      throw new UserError(`"${line.trim().slice(0, 60)}" is not three numbers`);
    return point;
  });
  if (numbers.length % 9 !== 0 || !/endsolid/i.test(text)) throw new UserError('it is cut short');
  return Float32Array.from(numbers);
}

/** A binary file may begin with "solid" too, so its length decides. */
function positionsOf({ bytes, text }: SourceFile): Float32Array {
  const facets = bytes.length >= HEADER ? Buffer.from(bytes.subarray(80, HEADER)).readUInt32LE() : Infinity;
  const length = HEADER + facets * FACET;
  if (length !== bytes.length && /^\s*solid[^]{0,500}?facet/i.test(text())) return textPositions(text());
  if (length > bytes.length) throw new UserError('it is cut short, or is not an STL file');
  return new STLLoader().parse(new Uint8Array(bytes.subarray(0, length)).buffer).attributes.position
    .array as Float32Array;
}

export function readStl(file: SourceFile, context: ImportContext): ImportedScene {
  const positions = positionsOf(file);
  if (positions.length === 0) throw new UserError('it holds no triangles');
  context.note('STL states no unit or axis. Metres and Z up are assumed unless you choose others.');
  const parts = [{ positions, material: { name: 'Default', color: [0.6, 0.6, 0.6] as [number, number, number] } }];
  return { items: [{ name: file.stem, type: 'model', parts }], metresPerUnit: 1, up: 'Z' };
}
