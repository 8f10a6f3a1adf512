import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../../core/base/errors.ts';
import { lensOf } from '../../../core/scene/lens.ts';
import { alembicImporter } from '../../../main/interchange/alembic/importer.ts';
import { readAlembic } from '../../../main/interchange/alembic/reader.ts';
import { ogawaFile } from '../../support/binaryScenes.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';
import { importedHere } from '../../support/models.ts';
import { closeTo } from '../../support/studio.ts';

function written(bytes) {
  const path = join(scratchFolder(), 'cache.abc');
  writeFileSync(path, bytes);
  return path;
}

const corners = ({ min, max }) => [...min, ...max];
const named = ({ items }, name) => items.find((item) => item.name === name);
const lensAt = (load, name, seconds) => lensOf(named(load, name), load.stage.values(named(load, name).id, seconds));

describe.skipIf(!hasSharedData)('files from Maya and USD', () => {
  const path = (name) => sharedData('picture/abc', name);

  test('a cube moves and deforms at 24 fps, in centimetres unless told otherwise', async () => {
    const load = await importedHere(path('animatedCube.abc'), { metresPerUnit: 1 });
    expect([load.frameRate, load.range]).toEqual([
      { numerator: 24, denominator: 1 },
      { start: expect.closeTo(1 / 24), end: expect.closeTo(10 / 24) },
    ]);
    for (const frame of [10, 1, 5, 5.5]) {
      const share = (frame - 1) / 9;
      expect(corners(await load.bounds(frame / 24))).toEqual(
        closeTo([share - 0.5, -0.5, -0.5, share + 0.5, 0.5 + 1.5 * share, 0.5], 4),
      );
    }
    expect(named(load, 'pCube1').rig.clips[0].period).toBeCloseTo(10 / 24);
    const { focalLength, sensorWidth, fStop, focusDistance } = lensAt(load, 'persp', 0);
    expect([focalLength, sensorWidth, fStop, focusDistance]).toEqual(closeTo([35, 36, 5.6, 5], 3));
    const { scene, notes } = await readWith(alembicImporter, path('animatedCube.abc'));
    expect([scene.metresPerUnit, notes]).toEqual([
      0.01,
      expect.arrayContaining([expect.stringContaining('Centimetres were assumed')]),
    ]);
  });

  test('faces are wound to face the way of their normals', async () => {
    const { scene } = await readWith(alembicImporter, path('rotatingCube.abc'));
    const [{ positions, normals, indices }] = scene.items[0].parts;
    for (let at = 0; at < 36; at += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * indices[at + corner]));
      const cross = [1, 2, 0].map(
        (u) => (b[u] - a[u]) * (c[(u + 1) % 3] - a[(u + 1) % 3]) - (c[u] - a[u]) * (b[(u + 1) % 3] - a[(u + 1) % 3]),
      );
      expect([...normals.subarray(3 * indices[at], 3 * indices[at] + 3)]).toEqual(closeTo(cross));
    }
  });

  test('a cube turns 90° about X at each sample, and half of that between them', async () => {
    const { stage, items } = await importedHere(path('rotatingCube.abc'));
    for (const frame of [1, 2, 2.5, 3.5, 4, 24]) {
      const angle = ((frame - 1) * Math.PI) / 2;
      expect([...stage.world(items[0].id, frame / 24).slice(0, 6)]).toEqual(
        closeTo([1, 0, 0, 0, Math.cos(angle), -Math.sin(angle)], 4),
      );
    }
  });

  test("a camera with listed times frames what its owners' test says", async () => {
    const load = await importedHere(path('testAbcCamera.abc'), { metresPerUnit: 1 });
    const { zoomFactor, aspect } = lensAt(load, 'main_cam', 1 / 24);
    const heights = [1, 20].map((frame) => load.stage.world(named(load, 'main_cam').id, frame / 24)[10]);
    expect([10 / zoomFactor, (10 * aspect) / zoomFactor, ...heights]).toEqual(
      closeTo([1.709399, 4.273498, -2340, -840.784989], 4),
    );
  });

  test('a cut or altered file is read, or refused with a cause', () => {
    const whole = readFileSync(path('rotatingCube.abc'));
    const context = { note() {}, progress() {}, frameRate: { numerator: 30, denominator: 1 } };
    const read = (bytes) => readAlembic({ bytes, stem: 'cube', decode: String }, context);
    for (let end = 5; end < whole.length; end += 97) expect(() => read(whole.subarray(0, end))).toThrow('cut short');
    const failures = [];
    for (let at = 0; at < whole.length; at += 23) {
      try {
        read(Buffer.from(whole).fill(whole[at] ^ (1 << (at % 8)), at, at + 1));
      } catch (error) {
        failures.push(error);
      }
    }
    expect([failures.length > 10, failures.filter((error) => !(error instanceof UserError))]).toEqual([true, []]);
  });
});

const SQUARE = [0, 0, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0];
const mesh = (geom, more) => ({
  schema: 'PolyMesh',
  ...more,
  properties: {
    '.geom': {
      P: ['f32[]', 3, SQUARE],
      '.faceCounts': ['i32[]', 1, [4]],
      '.faceIndices': ['i32[]', 1, [0, 1, 2, 3]],
      ...geom,
    },
  },
});
const moved = (to, children, more, xform) => ({
  schema: 'Xform',
  properties: { '.xform': { '.ops': ['u8', 1, [16]], '.vals': ['f64', 3, to], ...xform }, ...more },
  children,
});
const instanceOf = (path) => ({ properties: { '.instanceSource': ['text', 1, path] } });
const fromBlender = (objects) => written(ogawaFile(objects, '_ai_Application=Blender;FramesPerTimeUnit=25'));

test('visibility passes down, instances share their source, and a transform may ignore its parent', async () => {
  const children = {
    Tile: moved([0, 0, 0], { Shape: mesh() }),
    Free: moved([0, 0, 0], {}, {}, { '.inherits': ['u8', 1, [0]] }),
  };
  const load = await importedHere(
    fromBlender({
      Wall: moved([5, 0, 0], children, { visible: ['i8', 1, [-1], [0], [1]] }),
      Copy: moved([0, 0, 0], { Shape: instanceOf('/Wall/Tile/Shape') }),
    }),
  );
  const widths = await Promise.all([0, 0.039, 0.04, 0.08].map(async (time) => (await load.bounds(time)).max[0]));
  expect([widths, load.frameRate.numerator, load.metresPerUnit, named(load, 'Free').parent ?? null]).toEqual([
    [6, 6, 1, 6],
    25,
    1,
    null,
  ]);
  expect(named(load, 'Copy').properties).toEqual(named(load, 'Tile').properties);
});

test('a mesh whose topology changes holds each sample', async () => {
  const geom = {
    P: ['f32[]', 3, SQUARE, [], [0, 0, 0, 0, 4, 0, 4, 0, 0]],
    '.faceCounts': ['i32[]', 1, [4], [], [3]],
    '.faceIndices': ['i32[]', 1, [0, 1, 2, 3], [], [0, 1, 2]],
  };
  const { bounds } = await importedHere(fromBlender({ Splash: mesh(geom) }));
  expect(await Promise.all([0.08, 0, 0.03, 0.04, 1].map(async (time) => (await bounds(time)).area))).toEqual(
    closeTo([8, 1, 1, 0, 8]),
  );
});

test('face sets, indexed UVs, points, curves and a film offset come in, and the rest is named', async () => {
  const faces = { '.faceCounts': ['i32[]', 1, [3, 3]], '.faceIndices': ['i32[]', 1, [0, 1, 2, 0, 2, 3]] };
  const uv = { '.vals': ['f32[]', 2, [0, 0, 0.5, 0.25], [1, 1, 1, 1]], '.indices': ['i32[]', 1, [0, 0, 0, 1, 1, 1]] };
  const Brick = { schema: 'FaceSet', properties: { '.faceset': { '.faces': ['i32[]', 1, [1]] } } };
  const core = [50, 2.4, 0.6, 3.6, -0.3, 1, 0, 0, 0, 0, 2.8, 3, 0, 0, 0.1, 100];
  const { scene, notes } = await readWith(
    alembicImporter,
    fromBlender({
      Cage: mesh({ ...faces, 'uv|geoScope=fvr': uv }, { schema: 'SubD', children: { Brick } }),
      Dust: mesh({}, { schema: 'Points' }),
      Hair: mesh({ nVertices: ['i32[]', 1, [2, 2]] }, { schema: 'Curve' }),
      Tall: { schema: 'Camera', properties: { '.geom': { '.core': ['f64', 16, core] } } },
      Patch: { schema: 'NuPatch' },
    }),
  );
  const [cage, dust, hair, tall] = scene.items;
  expect(cage.parts.map(({ material, uvs, normals }) => [material.name, uvs[0], uvs[1], normals[2]])).toEqual([
    ['Default', 0, 1, 1],
    ['Brick', 0.5, 0.75, 1],
  ]);
  expect([dust.parts[0].mode, hair.parts[0].mode, [...hair.parts[0].indices]]).toEqual([
    'points',
    'lines',
    [0, 1, 2, 3],
  ]);
  expect(tall.properties).toEqual({ FrameWidth: 1280, FrameHeight: 1920, ShiftX: 0.25, ShiftY: -0.125 });
  expect(notes.join()).toMatch(/cages.*UVs keep their first.*dots.*NuPatch became nulls.*Metres were assumed/);
});

test.each([
  ['HDF5', Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')],
  ['not an Alembic file', 'hello'],
  ['did not finish', Buffer.from('Ogawa'.padEnd(32, '\0'))],
  ['holds itself', ogawaFile({ Loop: moved([0, 0, 0], { Again: instanceOf('/Loop') }) })],
  ['a point that does not exist', ogawaFile({ Bad: mesh({ '.faceIndices': ['i32[]', 1, [0, 1, 2, 9]] }) })],
])('a bad file is refused: %s', async (cause, bytes) => {
  await expect(importedHere(written(bytes))).rejects.toThrow(cause);
});
