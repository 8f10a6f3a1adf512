import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../../../core/base/errors.ts';
import { parseBinary } from '../../../../main/interchange/fbx/binaryParser.ts';
import { fbxExporter } from '../../../../main/interchange/fbx/exporter.ts';
import { fbxImporter } from '../../../../main/interchange/fbx/importer.ts';
import { childOf, childrenOf, listOf } from '../../../../main/interchange/fbx/record.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../../support/files.ts';
import { readWith } from '../../../support/importing.ts';
import { columnsOf, hpbMatrix, moving, product, scaling, turn } from '../../../support/matrices.ts';
import { hasProgram } from '../../../support/programs.ts';
import { dollyShot } from '../../../support/shot.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';
import { array, ascii, MIRROR, object, saved, SECOND, valueAt, worldOf } from './support.ts';

const PNG = Buffer.from('89504e470d0a1a0a0000', 'hex');
const NTSC_FILM = { numerator: 24_000, denominator: 1001 };

const read = (data, folder) => readWith(fbxImporter, saved(data, folder));

const expectMatrix = (found, wanted) => expect(columnsOf(found)).toEqual(closeTo(columnsOf(wanted), 4));
const xyz = ([x, y, z]) => product(turn('z', z), turn('y', y), turn('x', x));

describe('writing', () => {
  test('motion, lens, light and names come back, at 23.976 from a negative frame, in steps and centimetres', async () => {
    const names = ['Do"lly\n::1', 'Kaméra 一', '=Key'];
    const shot = dollyShot({ names, first: -12, last: 36, step: 2, frameRate: NTSC_FILM, metresPerUnit: 0.01 });
    const { scene } = await read(fbxExporter.write(shot).data);
    expect(scene).toMatchObject({ frameRate: NTSC_FILM, metresPerUnit: 0.01, range: { start: -0.5005, end: 1.5015 } });
    expect(scene.items.map(({ name }) => name)).toEqual(names);
    const [, camera, light] = scene.items;
    for (const frame of shot.frames) {
      const time = (frame * 1001) / 24_000;
      const ramp = (from, to) => from + ((to - from) * (time + 1)) / 3;
      const dolly = product(moving([ramp(-300, 300), 0, ramp(-800, -200)]), hpbMatrix([ramp(-20, 40), 0, 0]));
      const head = product(moving([0, ramp(100, 250), 0]), hpbMatrix([ramp(120, 270), ramp(-30, 60), ramp(15, -30)]));
      expectMatrix(worldOf(scene.items, camera, time), product(MIRROR, dolly, head, MIRROR));
      const values = (item, ...channels) => channels.map((channel) => valueAt(item, channel, time));
      expect(values(camera, 'ZoomFactor', 'FocalDistance')).toEqual(closeTo([ramp(2, 8), ramp(200, 1100)], 3));
      expect(values(light, 'Rotation.P', 'Intensity', 'Color.G', 'ConeAngle', 'EdgeAngle')).toEqual(
        closeTo([ramp(30, 60), ramp(0.5, 2), ramp(0.2, 0.8), ramp(20, 50), 5], 4),
      );
    }
  });

  test('the file has every section, true counts, the nearest ticks and an aligned footer', () => {
    const { data } = fbxExporter.write(dollyShot({ first: -3, last: 3, step: 3, frameRate: NTSC_FILM }));
    const root = parseBinary(data);
    expect(root.children.map(({ name }) => name).join(' ')).toBe(
      'FBXHeaderExtension FileId CreationTime Creator GlobalSettings Documents References Definitions Objects Connections Takes',
    );
    const objects = childOf(root, 'Objects');
    const counts = childrenOf(childOf(root, 'Definitions'), 'ObjectType').slice(1);
    expect(counts.map((type) => childOf(type, 'Count').values[0])).toEqual(
      counts.map(({ values }) => childrenOf(objects, values[0]).length),
    );
    expect([...listOf(childOf(objects, 'AnimationCurve'), 'KeyTime')]).toEqual([-5_779_043_020, 0, 5_779_043_020]);
    expect([data.length % 16, data.readUInt32LE(data.length - 140)]).toEqual([12, 7400]);
  });

  test.skipIf(!hasProgram('assimp'))('assimp finds the camera, the light and the take', () => {
    const { stdout } = spawnSync('assimp', ['info', saved(fbxExporter.write(dollyShot()).data), '-r'], {
      encoding: 'utf8',
    });
    for (const noun of ['Cameras', 'Lights', 'Animations']) expect(stdout).toMatch(new RegExp(`${noun}: +1\\b`));
  });
});

describe('reading', () => {
  test.each(['XYZ', 'XZY', 'YZX', 'YXZ', 'ZXY', 'ZYX'].map((order, index) => [order, index]))(
    'pivots, offsets, pre- and post-rotation in order %s',
    async (order, RotationOrder) => {
      const [move, angles, scale] = [
        [1, 2, 3],
        [20, 35, 50],
        [2, 3, 4],
      ];
      const table = {
        RotationActive: 1,
        RotationOrder,
        'Lcl Translation': move,
        'Lcl Rotation': angles,
        'Lcl Scaling': scale,
      };
      const turns = {
        PreRotation: [5, 10, 15],
        PostRotation: [40, 30, 20],
        RotationOffset: [3, 1, 2],
        RotationPivot: [4, 5, 6],
      };
      const { scene } = await read(
        ascii([
          object('Model', 1, 'A', 'Null', { ...table, ...turns, ScalingOffset: [7, 8, 9], ScalingPivot: [2, 1, 0] }),
        ]),
      );
      const rotation = [...order].reverse().map((axis) => turn(axis.toLowerCase(), angles['XYZ'.indexOf(axis)]));
      const before = [moving(move), moving([3, 1, 2]), moving([4, 5, 6]), xyz([5, 10, 15])];
      const after = [turn('x', -40), turn('y', -30), turn('z', -20), moving([-4, -5, -6]), moving([7, 8, 9])];
      expectMatrix(
        worldOf(scene.items, scene.items[0], 0),
        product(...before, ...rotation, ...after, moving([2, 1, 0]), scaling(scale), moving([-2, -1, 0])),
      );
    },
  );

  test.each([
    [0, [turn('z', 90), scaling([2, 3, 4])]],
    [1, [scaling([2, 3, 4]), turn('z', 90)]],
    [2, [turn('z', 90)]],
  ])('inherit type %i', async (InheritType, wanted) => {
    const child = object('Model', 2, 'B', 'Null', {
      InheritType,
      'Lcl Translation': [1, 1, 1],
      'Lcl Rotation': [0, 0, 90],
    });
    const { scene } = await read(
      ascii([child, object('Model', 1, 'A', 'Null', { 'Lcl Scaling': [2, 3, 4] })], [[2, 1]]),
    );
    expectMatrix(worldOf(scene.items, scene.items[1], 0), product(moving([2, 3, 4]), ...wanted));
  });

  test.each([
    [{ UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1, UnitScaleFactor: 2.54 }, [0.0254, 0.0762, 0.0508]],
    [{ UpAxis: 0, CoordAxis: 1, CoordAxisSign: -1, UnitScaleFactor: 100 }, [-2, 1, -3]],
  ])('the engine converts the axes and unit %j', async (settings, wanted) => {
    const studio = await startStudio();
    await studio.run(
      'Import',
      saved(ascii([object('Model', 1, 'A', 'Null', { 'Lcl Translation': [1, 2, 3] })], [], settings), studio.folder),
    );
    const { path } = await studio.run('Export', join(studio.folder, 'a.chan'), 'A');
    const [, x, y, z] = readFileSync(path, 'utf8').split(/\s+/).map(Number);
    expect([x, y, -z]).toEqual(closeTo(wanted));
  });

  test('stepped, linear, cubic and weighted keys drive a field of view, and a camera keeps its target', async () => {
    const bits = (float) => new Int32Array(Float32Array.of(float).buffer)[0];
    const curve =
      array(
        'KeyTime',
        [0, 1, 2, 3, 4].map((time) => time * SECOND),
      ) +
      array('KeyValueFloat', [20, 30, 40, 50, 60]) +
      array('KeyAttrFlags', [2, 4, 8, 0x300_0008]) +
      array('KeyAttrRefCount', [1, 1, 1, 2]) +
      array('KeyAttrDataFloat', [0, 0, 0, 0, 0, 0, 0, 0, bits(8), 0, 0, 0, 0, 0, 9999 + (3333 << 16), 0]);
    const objects = [
      ...[object('Model', 1, 'Cam', 'Camera'), object('NodeAttribute', 2, '', 'Camera', { ApertureMode: 2 })],
      ...[
        object('AnimationStack', 3, 'T', ''),
        object('AnimationLayer', 4, 'L', ''),
        object('AnimationCurveNode', 5, 'F', ''),
      ],
      ...[object('AnimationCurve', 6, '', '', {}, curve), object('Model', 7, 'Aim', 'Null')],
    ];
    const links = [
      [2, 1],
      [4, 3],
      [5, 4],
      [5, 2, 'FieldOfView'],
      [6, 5, 'd|FieldOfView'],
      [7, 1, 'LookAtProperty'],
    ];
    const [camera] = (await read(ascii(objects, links, { TimeMode: 11 }))).scene.items;
    const angles = [0.5, 1.5, 2.5, 3.75].map(
      (time) => (Math.atan(1 / valueAt(camera, 'ZoomFactor', time)) * 360) / Math.PI,
    );
    expect(angles).toEqual(closeTo([20, 35, 46, 55], 4));
    expect(camera.target).toBe(1);
  });

  test('a concave mesh has its materials, pictures and geometric offset, and a point cache is noted', async () => {
    const layer = (kind, mapping, lists) =>
      `LayerElement${kind}: 0 {\nMappingInformationType: "${mapping}"\nReferenceInformationType: "IndexToDirect"\n${lists}}\n`;
    const mesh =
      array('Vertices', [0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 4, 0]) +
      array('PolygonVertexIndex', [0, 1, 2, ~3, 0, 2, ~1]) +
      layer('Material', 'ByPolygon', array('Materials', [0, 1])) +
      layer('UV', 'ByPolygonVertex', array('UV', [0, 0, 1, 0.25]) + array('UVIndex', [0, 0, 0, 0, 1, 0, 1]));
    const objects = [
      ...[
        object('Model', 1, 'M', 'Mesh', { GeometricTranslation: [0, 0, 5] }),
        object('Geometry', 2, '', 'Mesh', {}, mesh),
      ],
      ...[
        object('Material', 3, 'In', '', { Opacity: 0.5 }),
        object('Material', 4, 'Out', ''),
        object('Texture', 5, '', ''),
      ],
      object('Video', 6, '', 'Clip', {}, `Content: ,\n"${PNG.toString('base64')}"\n`),
      ...[
        object('Texture', 7, '', '', {}, 'FileName: "C:\\maps\\WALL.png"\n'),
        object('Deformer', 8, '', 'VertexCacheDeformer'),
      ],
    ];
    const folder = scratchFolder();
    writeFileSync(join(folder, 'wall.png'), PNG);
    const { scene, notes } = await read(
      ascii(objects, [
        [2, 1],
        [3, 1],
        [4, 1],
        [5, 3, 'DiffuseColor'],
        [6, 5],
        [7, 4, 'DiffuseColor'],
        [8, 2],
      ]),
      folder,
    );
    const [dart, triangle] = scene.items[0].parts;
    const areas = [0, 3].map((first) => {
      const [a, b, c] = [...dart.indices.subarray(first, first + 3)].map((at) => dart.positions.subarray(at * 3));
      return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    });
    expect(areas).toEqual([3, 3]);
    expect([...triangle.positions, ...triangle.uvs]).toEqual([0, 0, 5, 4, 0, 5, 2, 1, 5, 1, 0.75, 0, 1, 1, 0.75]);
    expect([dart.material, triangle.material]).toMatchObject(
      [0.5, 1].map((opacity) => ({ opacity, texture: { bytes: PNG } })),
    );
    expect(notes).toEqual([expect.stringContaining('Point caches')]);
  });

  test('any encoding and line ending gives the same scene', async () => {
    const text = ascii([object('Model', 1, 'Décor &quot;A&quot;', 'Null', { 'Lcl Translation': [1, 2, 3] })]);
    const clean = await read(text);
    expect(clean.scene.items[0].name).toBe('Décor "A"');
    for (const data of [
      `\uFEFF${text}`,
      text.replaceAll('\n', '\r\n'),
      Buffer.from(`\uFEFF${text}`, 'utf16le'),
      Buffer.from(text, 'latin1'),
    ])
      expect(await read(data)).toEqual(clean);
  });

  const chain = Array.from({ length: 300 }, (_, index) => index + 1);
  const nulls = chain.map((id) => object('Model', id, 'N', 'Null'));
  test.each([
    ['not an FBX file', 'hello'],
    ['version 6.1', 'FBXVersion: 6100'],
    ['cut short', ascii(nulls).slice(0, 900)],
    ['cut short', fbxExporter.write(dollyShot()).data.subarray(0, 5000)],
    ['at line 2', 'FBXVersion: 7400\nA: *999999999999 {\na: 1\n}'],
    ['256 levels of nesting', `FBXVersion: 7400\n${'A: {'.repeat(300)}`],
    [
      '256 levels of parents',
      ascii(
        nulls,
        chain.map((id) => [id, id - 1]),
      ),
    ],
    [
      'their own parents',
      ascii(nulls, [
        [1, 2],
        [2, 1],
      ]),
    ],
  ])('refuses with "%s"', async (cause, data) => {
    await expect(read(data)).rejects.toThrow(cause);
  });

  test('a damaged byte never gives anything but a scene or a plain refusal', async () => {
    const { data } = fbxExporter.write(dollyShot({ last: 2 }));
    const folder = scratchFolder();
    await fc.assert(
      fc.asyncProperty(fc.nat(data.length - 1), fc.nat(255), async (at, byte) => {
        const outcome = await read(data.with(at, byte), folder).catch((error) => error);
        if (!outcome.scene) expect(outcome).toBeInstanceOf(UserError);
      }),
    );
  });
});

describe.skipIf(!hasSharedData)('real files', () => {
  const real = (name) => readWith(fbxImporter, sharedData('scenes', `${name}.fbx`));
  const rounded = (found) =>
    JSON.parse(
      JSON.stringify(found, (_, value) => (typeof value === 'number' ? Math.round(value * 1000 + 0.0137) + 0 : value)),
    );
  const TWINS = ['anim_light_7500', 'camera_light_axes_y_up_7700', 'node_attribute_zoo_7500'];

  test.each(TWINS)('the ASCII and binary %s agree', async (name) => {
    const [text, binary] = await Promise.all(['ascii', 'binary'].map((form) => real(`fbx/maya_${name}_${form}`)));
    expect(rounded(text)).toEqual(rounded(binary));
  });

  test("Maya's light has its keyed intensity and colour, and eases between them", async () => {
    const [light] = (await real('fbx/maya_anim_light_7500_binary')).scene.items;
    const at = (channel, frame) => valueAt(light, channel, frame / 24);
    const eased = 3.072289 + (1.204819 - 3.072289) * 0.15625;
    expect([at('Intensity', 5), at('Intensity', 41), at('Color.G', 30)]).toEqual(closeTo([eased, 4.819277, 0.2218], 5));
  });

  test("Maya's post-rotations leave a camera and a light with the angles that Maya shows", async () => {
    const path = sharedData('scenes/fbx/maya_camera_light_axes_y_up_7700_ascii.fbx');
    const { items } = (await readWith(fbxImporter, path)).scene;
    expect(items.map(({ type }) => type)).toEqual(['camera', 'light']);
    const models = readFileSync(path, 'utf8').split('"Model::').slice(1);
    items.forEach((item, index) => {
      const vector = (name) =>
        new RegExp(`"Lcl ${name}".*",(.*)`).exec(models[index])?.[1].split(',').map(Number) ?? [0, 0, 0];
      expectMatrix(worldOf(items, item, 0), product(moving(vector('Translation')), xyz(vector('Rotation'))));
    });
  });

  test("Blender's camera moves 10 m and zooms from 20 to 70 mm over 1000 frames at 23.976", async () => {
    const { scene } = await real('generated/blender34_camera_23976');
    const camera = scene.items.find(({ type }) => type === 'camera');
    expect(scene.frameRate).toEqual(NTSC_FILM);
    expect(camera.values.FocalDistance * scene.metresPerUnit).toBeCloseTo(10);
    const values = [0, 500, 1000].flatMap((frame) => {
      const at = (channel) => valueAt(camera, channel, (frame * 1001) / 24_000);
      return [at('Position.X') * scene.metresPerUnit, at('ZoomFactor') * at('ApertureHeight') * 500];
    });
    expect(values).toEqual(closeTo([0, 20, 5, 45, 10, 70], 3));
  });

  test.each([
    ...TWINS.map((name) => `fbx/maya_${name}_binary`),
    'fbx/animation_with_skeleton',
    'generated/blender34_camera_23976',
  ])('the engine imports %s', async (name) => {
    const studio = await startStudio();
    const { items } = await studio.run('Import', sharedData('scenes', `${name}.fbx`));
    expect(items).toHaveLength((await real(name)).scene.items.length);
  });
});
