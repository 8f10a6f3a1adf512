import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { objImporter, stlImporter } from '../../../main/interchange/mesh/importers.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';
import { expectedOf, importedHere } from '../../support/models.ts';
import { closeTo } from '../../support/studio.ts';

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
  expect(scene.items.flatMap(({ parts = [] }) => parts).reduce((sum, { indices }) => sum + indices.length / 3, 0)).toBe(
    triangles,
  );
});

test.skipIf(!hasSharedData)('the opening in a wall stays open', async () => {
  const path = sharedData('cases/scenes/wall-with-window.obj');
  const { triangles, areaOfTriangles } = expectedOf(path);
  expect(await (await importedHere(path)).bounds()).toMatchObject({ triangles, area: expect.closeTo(areaOfTriangles) });
});

test('faces are smooth within a smoothing group, and vertex colours come in', async () => {
  const roof = async (second) => {
    const text = `v 0 0 0 1 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 1\ns 1\nf 1 3 2\ns ${second}\nf 1 2 4`;
    return (await read(objImporter, 'a.obj', text)).scene.items[0].parts[0];
  };
  const smooth = await roof(1);
  expect([...smooth.normals.slice(0, 3)]).toEqual(closeTo([Math.SQRT1_2, 0, Math.SQRT1_2], 6));
  expect([...smooth.colors.slice(0, 6)]).toEqual([1, 0, 0, 1, 1, 1]);
  for (const second of [2, 'off']) expect([...(await roof(second)).normals.slice(0, 3)]).toEqual([0, 0, 1]);
});

async function materialOf(lines, header = '') {
  const obj = 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl Material #1\nf 1 2 3';
  const others = { 'a.mtl': `${header}newmtl Material #1\n${lines}\nnewmtl Material #2\nKd 0 1 0`, 'my map.tga': 'x' };
  const { scene, notes } = await read(objImporter, 'a.obj', obj, others);
  return { ...scene.items[0].parts[0].material, notes };
}

test.each([
  [
    'Ke 4 0 0\nPr 0.25\nPm 1\nPc 0.5',
    { emissive: closeTo([4, 0, 0], 6), roughness: 0.25, metalness: 1, clearcoat: 0.5, notes: [] },
  ],
  ['Tr 0.25', { opacity: 0.75, transmission: undefined }],
  ['illum 4\nd 0.25\nNi 1.4', { opacity: 1, transmission: 0.75, ior: 1.4 }],
  ['illum 4\nKd 0 0 0\nmap_Kd my map.tga', { color: [1, 1, 1], transmission: undefined }],
  ['map_d -clamp on -imfchan m my map.tga', { maps: { opacity: { wrap: ['clamp', 'clamp'], channel: 'a' } } }],
  // The bottom edge, at 1 from the top, is to show the picture at 0.25 from its bottom: 3 · 1 - 2.25 = 0.75.
  ['map_Kd -s 2 3 1 -o 0.5 0.25 my map.tga', { texture: { transform: { scale: [2, 3], offset: [0.5, -2.25] } } }],
  [
    'map_Bump -bm 0.5 my map.tga\nmap_Ns my map.tga',
    { bumpScale: 0.5, maps: { bump: {}, roughness: { inverted: true } } },
  ],
  [
    'Ka 0 0 0\nKs 1 1 1\ndisp x.png\nnorm -mm 0 1 my map.tga',
    { notes: ['Left out of the materials: Ks, disp and -mm.'] },
  ],
  ['map_Pr gone.png', { notes: ['The picture gone.png was not found.'] }],
])('MTL: %j', async (lines, expected) => expect(await materialOf(lines)).toMatchObject(expected));

test("Blender's map_Ns is roughness, not gloss", async () => {
  expect((await materialOf('map_Ns my map.tga', '# Blender MTL File\n')).maps.roughness.inverted).toBe(false);
});
