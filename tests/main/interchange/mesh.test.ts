import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { objImporter, stlImporter } from '../../../main/interchange/mesh/importers.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';

function read(importer, name, bytes, others = {}) {
  const folder = scratchFolder();
  for (const [file, content] of Object.entries({ [name]: bytes, ...others }))
    writeFileSync(join(folder, file), content);
  return readWith(importer, join(folder, name));
}

const SAVED_AS = {
  plain: (text) => text,
  'BOM and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 2, 0];
const OBJ =
  'mtllib C:\\sets\\Paint.MTL\nv 0 0 0\nv\t1 0 0 # right\nv 0 2 0\no Décor\nusemtl Rouge vif\nf 1 2 \\\n 3\no Other\nf -3 -2 -1\nl 1 2\n';
const STL =
  'solid a\n facet normal 0 0 1\n outer loop\n vertex 0 0 0\n vertex 1 0 0\n VERTEX 0 2e0 0\n endloop\n endfacet\nendsolid a\n';

test.each(Object.keys(SAVED_AS))('OBJ, MTL and STL read the same when saved as %s', async (form) => {
  const save = SAVED_AS[form];
  const { scene, notes } = await read(objImporter, 'set.obj', save(OBJ), {
    'paint.mtl': save('newmtl Rouge vif\nKd\t1 0 0\nd 0.5\n'),
  });
  expect(scene.items.map(({ name, parent }) => [name, parent])).toEqual([
    ['set', undefined],
    ['Décor', 0],
    ['Other', 0],
  ]);
  expect(scene.items[1].parts).toMatchObject([
    { positions: Float32Array.from(TRIANGLE), material: { color: [1, 0, 0], opacity: 0.5 } },
  ]);
  expect(notes).toEqual(['Lines that start with "l" were left out.']);
  expect([...(await read(stlImporter, 'a.stl', save(STL))).scene.items[0].parts[0].positions]).toEqual(TRIANGLE);
});

test('a binary STL is read even if it begins with "solid", and refused if cut short', async () => {
  const bytes = Buffer.concat([
    Buffer.alloc(80, 'solid facet '),
    Buffer.from(Uint32Array.of(1).buffer),
    Buffer.from(Float32Array.of(0, 0, 1, ...TRIANGLE).buffer),
    Buffer.alloc(2),
  ]);
  expect([...(await read(stlImporter, 'a.stl', bytes)).scene.items[0].parts[0].positions]).toEqual(TRIANGLE);
  await expect(read(stlImporter, 'a.stl', bytes.subarray(0, 100))).rejects.toThrow('cut short');
});

test.each([
  ['line 2 has a bad number', 'v 0 0 0\nv 1,5 0 0'],
  ['line 2 has a face with a vertex that is not there', 'v 0 0 0\nf 1 2 3'],
  ['no faces', 'Dear reader,'],
])('a bad OBJ is refused: %s', async (cause, text) => {
  await expect(read(objImporter, 'a.obj', text)).rejects.toThrow(cause);
});

test.skipIf(!hasSharedData).each([
  ['box', 12],
  ['cornell_box', 36],
])('%s.obj has its %d triangles', async (name, triangles) => {
  const { scene } = await readWith(objImporter, sharedData('scenes/obj', `${name}.obj`));
  expect(
    scene.items.flatMap(({ parts = [] }) => parts).reduce((sum, { positions }) => sum + positions.length / 9, 0),
  ).toBe(triangles);
});
