import { globSync } from 'node:fs';
import { Box3, Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { lightwaveObjectImporter } from '../../../../main/interchange/lightwave/objectImporter.ts';
import { hasSharedData, sharedData } from '../../../support/files.ts';
import { readWith } from '../../../support/importing.ts';
import { hasProgram } from '../../../support/programs.ts';
import { closeTo } from '../../../support/studio.ts';
import { assimpDump, chunk, f4, f8, field, form, saved, text, u2, u4, uLayer, uPoints, uPolygon } from './support.ts';

const read = (bytes, others = {}) => readWith(lightwaveObjectImporter, saved({ 'u.lwo': bytes, ...others }));
const trianglesOf = ({ positions, indices }) =>
  Array.from(
    { length: indices.length / 3 },
    (_, at) =>
      new Triangle(...[0, 1, 2].map((corner) => new Vector3().fromArray(positions, indices[at * 3 + corner] * 3))),
  );
const volumeOf = (triangles) => triangles.reduce((sum, { a, b, c }) => sum + a.dot(b.clone().cross(c)) / 6, 0);

const tags = chunk('TAGS', text('Red'));
const names = text('Red') + text('');
const layer = uLayer(0, '', [0, 0, 0]);
const colourEntry = form(
  'ENTR',
  chunk('NAME', text('Color')),
  form('VALU', chunk('    ', text('vparam3')), Buffer.alloc(24), f8(1, 0, 0)),
);
const files = {
  LWOB: form(
    'LWOB',
    uPoints,
    chunk('SRFS', text('Red')),
    chunk('POLS', uPolygon, u2(1)),
    chunk('SURF', text('Red'), field('COLR', [255, 0, 0, 0])),
  ),
  LWO2: form('LWO2', tags, layer, chunk('SURF', names, field('COLR', f4(1, 0, 0), u2(0)))),
  LWO3: form(
    'LWO3',
    tags,
    layer,
    form('SURF', chunk('    ', names), form('NODS', form('NNDS', form('NTAG', colourEntry)))),
  ),
};

test.each(Object.keys(files))('%s: a concave polygon keeps its area, its front and its colour', async (format) => {
  const [part] = (await read(files[format])).scene.items[0].parts;
  const triangles = trianglesOf(part);
  expect(triangles.reduce((sum, triangle) => sum + triangle.getArea(), 0)).toBeCloseTo(5);
  for (const triangle of triangles) expect([triangle.a.z, triangle.getNormal(new Vector3()).z]).toEqual([-2, 1]);
  expect(part.material).toMatchObject({ name: 'Red', color: closeTo([1, 0, 0], 6) });
});

test('layers keep their names, parents and pivots', async () => {
  const { scene } = await read(form('LWO2', tags, uLayer(0, 'Door', [1, 2, 3], 4), uLayer(4, '', [0, 0, 0])));
  expect(scene.items).toMatchObject([
    { name: 'u:Door', parent: 1, pivot: { position: [1, 2, 3] }, values: { 'Position.Z': 3 } },
    { name: 'u:Layer5', parent: undefined, source: { layer: 5 } },
  ]);
});

test('a UV-mapped picture is found, with the UVs of a seam', async () => {
  const png = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
  const block = field(
    'BLOK',
    field('IMAP', text('a'), field('CHAN', 'COLR')),
    field('PROJ', u2(5)),
    field('IMAG', u2(1)),
    field('VMAP', text('UV')),
  );
  const uvs = [
    chunk('VMAP', 'TXUV', u2(2), text('UV'), u2(7), f4(0.5, 0.25), u2(6), f4(0, 0)),
    chunk('VMAD', 'TXUV', u2(2), text('UV'), u2(6, 0), f4(1, 1)),
  ];
  const clip = chunk('CLIP', u4(1), field('STIL', text('C:Images/A.PNG')));
  const { scene } = await read(form('LWO2', tags, layer, ...uvs, clip, chunk('SURF', names, block)), {
    'images/a.png': png,
  });
  expect(scene.items[0].parts[0].material.texture.bytes).toEqual(png);
  expect([...scene.items[0].parts[0].uvs.slice(0, 4)]).toEqual([0.5, 0.75, 1, 0]);
});

const surfaceOf = async (...fields) => {
  const clip = chunk('CLIP', u4(1), field('STIL', text('a.tga')));
  const { scene, notes } = await read(form('LWO2', tags, layer, clip, chunk('SURF', names, ...fields)), {
    'a.tga': 'x',
  });
  return { ...scene.items[0].parts[0], notes };
};
const value = (id, number) => field(id, f4(number), u2(0));

test('luminosity, gloss, reflection and refraction map onto the material', async () => {
  const red = field('COLR', f4(1, 0, 0), u2(0));
  // A glossiness of 40% is an exponent of 64.
  expect((await surfaceOf(red, value('LUMI', 2), value('SPEC', 1), value('GLOS', 0.4))).material).toMatchObject({
    emissive: closeTo([2, 0, 0], 6),
    roughness: expect.closeTo((2 / 66) ** 0.25),
  });
  const chrome = await surfaceOf(red, value('DIFF', 0), value('REFL', 1));
  expect(chrome.material).toMatchObject({ color: closeTo([1, 0, 0], 6), metalness: 1, roughness: 0 });
  expect((await surfaceOf(value('TRAN', 0.75))).material).toMatchObject({ opacity: 0.25, transmission: undefined });
  const glass = await surfaceOf(value('TRAN', 0.75), value('RIND', 1.5));
  expect(glass.material).toMatchObject({ opacity: 1, transmission: 0.75, ior: 1.5 });
});

test('the pictures of other channels keep their UV maps and wrap modes', async () => {
  const block = (channel, uvMap, ...more) =>
    field(
      'BLOK',
      field('IMAP', [0x80, 0], field('CHAN', channel)),
      field('PROJ', u2(5)),
      field('IMAG', u2(1)),
      field('VMAP', text(uvMap)),
      ...more,
    );
  const { material, moreUvs, notes } = await surfaceOf(
    block('TRAN', 'A', field('WRAP', u2(2, 3))),
    block('BUMP', 'B'),
    block('DIFF', 'A'),
  );
  expect(material.maps).toMatchObject({
    opacity: { inverted: true, uvSet: 0, wrap: ['mirror', 'clamp'] },
    bump: { inverted: false, uvSet: 1, wrap: ['repeat', 'repeat'] },
  });
  expect([moreUvs.length, notes]).toEqual([1, [expect.stringContaining('diffuse')]]);
});

test.each([
  ['not a LightWave object', 'v 1 2 3'],
  ['cut short', files.LWO2.subarray(0, 100)],
  ['a point that it does not have', form('LWO2', uPoints, chunk('POLS', 'FACE', u2(3, 0, 1, 8)))],
  ['not finite', form('LWO2', chunk('PNTS', f4(0, NaN, 0)))],
  ['no faces', form('LWO2', uPoints)],
])('refuses: %s', (cause, bytes) => expect(read(bytes)).rejects.toThrow(cause));

const real = hasSharedData && hasProgram('assimp') ? globSync('**/*.lwo', { cwd: sharedData('scenes') }) : [];
// assimp 5.2 cannot read the LWOB files.
test.each(real.filter((name) => !name.includes('java3d')))('%s encloses the volume that assimp finds', async (name) => {
  const path = sharedData('scenes', name);
  const { scene } = await readWith(lightwaveObjectImporter, path);
  const theirs = assimpDump(path)
    .split('<Mesh ')
    .slice(1)
    .flatMap((mesh) => {
      const numbers = (words) => words.trim().split(/\s+/).map(Number);
      const positions = numbers(/<Positions[^>]*>([^<]+)/.exec(mesh)[1]);
      const faces = [...mesh.matchAll(/<Face num[^>]*>([^<]+)/g)].map(([, words]) => numbers(words));
      const indices = faces.flatMap((face) => face.slice(2).flatMap((corner, at) => [face[0], face[at + 1], corner]));
      return trianglesOf({ positions, indices });
    });
  const ours = scene.items.flatMap(({ parts = [] }) => parts.flatMap(trianglesOf));
  expect(volumeOf(ours) / volumeOf(theirs)).toBeCloseTo(1, 2);
});

test.skipIf(!hasSharedData)('a real LWOB ball is green and round, and faces outwards', async () => {
  const { scene } = await readWith(lightwaveObjectImporter, sharedData('scenes/lws/java3d/greenball.lwo'));
  const [part] = scene.items[0].parts;
  const [x, y, z] = new Box3().setFromArray(part.positions).getSize(new Vector3());
  expect(volumeOf(trianglesOf(part)) / ((Math.PI / 6) * x * y * z)).toBeCloseTo(0.97, 1);
  const [red, green, blue] = part.material.color;
  expect(green).toBeGreaterThan(red + blue);
});
