import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { rigsOf } from '../../../../core/model/rig.ts';
import { addItem } from '../../../../core/project/build.ts';
import { emptyProject } from '../../../../core/project/project.ts';
import { lensOf } from '../../../../core/scene/lens.ts';
import { Stage } from '../../../../core/scene/stage.ts';
import { parseBinary } from '../../../../main/interchange/fbx/binaryParser.ts';
import { readDocument } from '../../../../main/interchange/fbx/document.ts';
import { fbxExporter } from '../../../../main/interchange/fbx/exporter.ts';
import { fbxImporter } from '../../../../main/interchange/fbx/importer.ts';
import { childOf, listOf } from '../../../../main/interchange/fbx/record.ts';
import { sampleShot } from '../../../../main/interchange/kit/shot.ts';
import { hasBlender, readWithBlender } from '../../../support/blender.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../../support/files.ts';
import { readWith } from '../../../support/importing.ts';
import { apart, boundsApart, expectedOf, importedHere, rightHanded } from '../../../support/models.ts';
import { closeTo, startStudio } from '../../../support/studio.ts';
import { array, ascii, object, saved, SECOND } from './support.ts';

const TRIANGLE = array('Vertices', [0, 0, 0, 1, 0, 0, 0, 1, 0]) + array('PolygonVertexIndex', [0, 1, ~2]);
const PROP = [object('Model', 1, 'Prop', 'Mesh'), object('Geometry', 2, '', 'Mesh', {}, TRIANGLE)];
const [STEPPED, LINEAR] = [2, 4];

/** A take of two seconds. Each layer is its settings and `[object, property, values at 0, 1 and 2 s, kind of key]`s. */
function take(id, name, ...layers) {
  const objects = [object('AnimationStack', id, name, '', { LocalStop: 2 * SECOND })];
  const links = [];
  for (const [settings, ...tracks] of layers) {
    const layer = id + objects.length;
    objects.push(object('AnimationLayer', layer, '', '', settings));
    links.push([layer, id]);
    for (const [target, property, values, flags = LINEAR] of tracks) {
      const node = id + objects.length;
      const keys =
        array('KeyTime', [0, SECOND, 2 * SECOND]) + array('KeyValueFloat', values) + array('KeyAttrFlags', [flags]);
      objects.push(
        object('AnimationCurveNode', node, property, ''),
        object('AnimationCurve', node + 1, '', '', {}, keys),
      );
      links.push([node, layer], [node, target, property], [node + 1, node, 'd|X']);
    }
  }
  return { objects, links };
}

function file(objects, links, takes = [], current = '') {
  const all = (list) => takes.flatMap((one) => one[list]);
  const text = ascii([...objects, ...all('objects')], [...links, ...all('links')], {
    UnitScaleFactor: 100,
    TimeMode: 11,
  });
  return saved(`${text}Takes: {\nCurrent: "${current}"\n}\n`);
}

describe('takes', () => {
  const walk = take(100, 'Walk', [{}, [3, 'Lcl Translation', [0, 1, 2]]]);
  const nod = take(200, 'Nod', [{}, [3, 'Lcl Rotation', [0, 90, 0]]]);
  const bone = object('Model', 3, 'Hips', 'LimbNode');

  test('each is a clip of a character, and only the current one plays', async () => {
    const cluster = array('Indexes', [0, 1, 2]) + array('Weights', [1, 1, 1]);
    const skin = [
      object('Deformer', 4, '', 'Skin', {}, 'SkinningType: "DualQuaternion"\n'),
      object('Deformer', 5, '', 'Cluster', {}, cluster),
    ];
    const links = [
      [2, 1],
      [4, 2],
      [5, 4],
      [3, 5],
    ];
    const { items, notes, bounds } = await importedHere(file([...PROP, bone, ...skin], links, [walk, nod], 'Nod'));
    expect(items.map(({ rig }) => rig.clips.map(({ name }) => name))).toEqual([['Nod', 'Walk']]);
    expect((await bounds(1)).max).toEqual(closeTo([1, 0, 1], 5));
    expect(notes).toEqual([expect.stringContaining('Dual-quaternion')]);
  });

  test('bones that bend nothing are nulls with the current take as keys', async () => {
    const { items, notes, stage } = await importedHere(file([bone], [], [nod, walk], 'Walk'));
    expect(items.map(({ type }) => type)).toEqual(['null']);
    expect(stage.values('0', 1.5)[0]).toBeCloseTo(1.5);
    expect(notes).toEqual([expect.stringContaining('"Nod"')]);
  });

  test('with no current take, each item has the one that keys it', async () => {
    const other = take(300, 'Prop|PropAction', [{}, [1, 'Lcl Translation', [0, 5, 10]]]);
    const { stage } = await importedHere(file([...PROP, bone], [[2, 1]], [walk, other]));
    expect(['0', '1'].map((id) => stage.values(id, 1)[0])).toEqual(closeTo([5, 1]));
  });

  test.each([
    ['Lcl Translation', { Weight: 50 }, 0, 2 + 4],
    ['Lcl Translation', { Weight: 25, BlendMode: 1 }, 0, 1.5 + 2],
    ['Lcl Translation', { Mute: 1 }, 0, 2],
    ['Lcl Scaling', {}, 6, 2 * 8],
    ['Lcl Scaling', { ScaleAccumulationMode: 1 }, 6, 2 + 8],
    ['Lcl Rotation', { Weight: 50 }, 4, -(2 + 4)],
  ])('a layer of 8 over a %s of 2, with %j', async (property, settings, channel, wanted) => {
    const layered = take(100, 'T', [{}, [3, property, [1, 2, 3]]], [settings, [3, property, [1, 8, 1]]]);
    const { stage } = await importedHere(file([bone], [], [layered]));
    expect(stage.values('0', 1)[channel]).toBeCloseTo(wanted);
  });

  test('a mesh is hidden while its parent is', async () => {
    const blink = take(100, 'T', [{}, [3, 'Visibility', [1, 0, 1], STEPPED]]);
    const { items, stage } = await importedHere(
      file(
        [...PROP, bone],
        [
          [2, 1],
          [1, 3],
        ],
        [blink],
      ),
    );
    const { id } = items.find(({ type }) => type === 'model');
    expect([23, 24, 47, 48].map((frame) => stage.values(id, frame / 24)[9])).toEqual([1, 0, 0, 1]);
  });
});

test('a texture keeps its UV set, wrap, tiling and offset, and vertex colours become linear', async () => {
  const uvs = (name) => `LayerElementUV: 0 {\nName: "${name}"\n${array('UV', [0, 0, 1, 0, 0, 1])}}\n`;
  const colors = `LayerElementColor: 0 {\nMappingInformationType: "AllSame"\n${array('Colors', [0.5, 1, 0, 1])}}\n`;
  const settings = { UVSet: '"Dirt"', WrapModeU: 1, Scaling: [2, 3, 1], Translation: [0.25, 0.5, 0] };
  const objects = [
    ...[PROP[0], object('Geometry', 2, '', 'Mesh', {}, TRIANGLE + uvs('Main') + uvs('Dirt') + colors)],
    ...[object('Material', 3, 'M', ''), object('Texture', 4, '', '', settings)],
    object('Video', 5, '', 'Clip', {}, 'Content: "AAAA"\n'),
  ];
  const { scene } = await readWith(
    fbxImporter,
    file(objects, [
      [2, 1],
      [3, 1],
      [4, 3, 'NormalMap'],
      [5, 4],
    ]),
  );
  const [part] = scene.items[0].parts;
  // The bottom left corner, (0, 1) from the top, must land on (0.25, 0.5).
  const transform = { scale: [2, 3], offset: [0.25, -2.5] };
  expect(part.material.maps.normal).toMatchObject({ uvSet: 1, wrap: ['clamp', 'repeat'], transform });
  expect([part.moreUvs.length, ...part.colors.subarray(0, 3)]).toEqual(closeTo([1, 0.214, 1, 0], 3));
});

describe('a shifted portrait camera', () => {
  function written(target) {
    const camera = addItem(emptyProject(), 'camera', 'Cam', {
      values: { ApertureHeight: 0.024, ZoomFactor: 18 / 12, LensFStop: 2.8 },
      properties: { FrameWidth: 1080, FrameHeight: 1920, ShiftX: 0.2, ShiftY: -0.1 },
    });
    const timing = { name: 'T', frameRate: { numerator: 24, denominator: 1 }, frames: [0, 1], progress() {} };
    return fbxExporter.write(
      sampleShot({ ...timing, metresPerUnit: 1, target, stage: new Stage([camera]), items: [camera] }),
    );
  }
  const attributeOf = (bytes) =>
    readDocument({ bytes }).objects.find(({ subtype, kind }) => kind === 'NodeAttribute' && subtype === 'Camera');

  test.each([
    [undefined, 5000, 24],
    ['maya', 5, 13.5],
  ])('comes back as it went with the preset %s', async (target, focus, filmWidth) => {
    const { data } = written(target);
    const camera = attributeOf(data);
    expect([camera.number('FocusDistance'), camera.number('FilmWidth') * 25.4]).toEqual(closeTo([focus, filmWidth]));
    const { items, stage } = await importedHere(saved(data));
    const { verticalFov, sensorWidth, focusDistance, fStop, shift } = lensOf(items[0], stage.values('0', 0));
    expect([verticalFov, sensorWidth, focusDistance, fStop, ...shift]).toEqual(
      closeTo([67.38, 13.5, 5, 2.8, 0.2, -0.1], 3),
    );
  });

  test.skipIf(!hasBlender || !hasSharedData)(
    'and the shot at 1001 are right in Blender',
    { timeout: 180_000 },
    async () => {
      const portrait = written();
      const studio = await startStudio();
      await studio.run('Import', sharedData('cases/scenes/shot-1001.fbx'));
      const shot = await studio.run('Export', join(studio.folder, 'shot.fbx'));
      const [{ Cam }, { ShotCam }] = await readWithBlender(scratchFolder(), [
        { path: saved(portrait.data), frames: [1], size: [1080, 1920] },
        { path: shot.path, frames: [1001, 1024], size: [2048, 858] },
      ]);
      const edges = [-0.3 * 13.5, -12 - 1.35, 0.7 * 13.5, 12 - 1.35].map((millimetres) => millimetres / 18);
      expect([...Cam[0].edges, Cam[0].focus, Cam[0].fStop]).toEqual(closeTo([...edges, 5, 2.8], 4));
      expect(portrait.notes).toContainEqual(expect.stringContaining('1080 × 1920'));
      expect(ShotCam.flatMap(({ focus, shift }) => [focus, ...shift])).toEqual(closeTo([5, 0, 0.1, 4, 0, 0.1], 4));
      const scale = [0, 1, 2].map((axis) => Math.hypot(...ShotCam[0].world.map((row) => row[axis])));
      expect(scale).toEqual(closeTo([1, 1, 1], 4));

      const forMaya = await studio.run('ExportWith', join(studio.folder, 'maya.fbx'), { preset: 'maya' });
      expect(attributeOf(readFileSync(forMaya.path)).number('FocusDistance')).toBeCloseTo(500);
    },
  );
});

describe.skipIf(!hasSharedData)('files with right values', () => {
  const scenePath = (name) => sharedData('cases/scenes', `${name}.fbx`);

  test.each(['maya_kenney_character_7700_binary', 'blender440_shape_weight_anim_7400_binary'])('%s', async (name) => {
    const { items, notes, bounds, source } = await importedHere(scenePath(name));
    const { samples, tolerance, triangles } = expectedOf(scenePath(name));
    expect([items.length, notes]).toEqual([1, []]);
    for (const { seconds, joint, ...wanted } of samples) {
      const found = await bounds(seconds);
      expect(boundsApart(found, wanted)).toBeLessThan(tolerance);
      expect(found.triangles).toBe(triangles);
      if (!joint) continue;
      const socket = {
        ...items[0],
        id: '1',
        type: 'joint',
        parent: '0',
        values: {},
        rig: undefined,
        strips: undefined,
      };
      const stage = new Stage([items[0], { ...socket, properties: { Joint: joint.name } }], undefined, rigsOf(source));
      expect(apart(rightHanded(stage.world('1', seconds).slice(9)), joint.position)).toBeLessThan(tolerance);
    }
  });

  test('the shot at 1001 has its camera, and no scale on anything that it might be parented to', async () => {
    const { items, stage, range } = await importedHere(scenePath('shot-1001'));
    const wanted = expectedOf(scenePath('shot-1001'));
    const camera = items.find(({ name }) => name === wanted.camera);
    expect([range.start * 24, range.end * 24]).toEqual(closeTo([wanted.first, wanted.last]));
    for (const { frame, position, forward, focalLength, focus, verticalFov } of wanted.samples) {
      const lens = lensOf(camera, stage.values(camera.id, frame / 24));
      expect([lens.focalLength, lens.focusDistance, lens.verticalFov, lens.sensorWidth, ...lens.shift]).toEqual(
        closeTo([focalLength, focus, verticalFov, wanted.sensorWidth, ...wanted.lensShiftInSensorWidths], 3),
      );
      const world = stage.world(camera.id, frame / 24);
      expect([6, 9].flatMap((at) => rightHanded(world.slice(at)))).toEqual(closeTo([...forward, ...position], 3));
    }
    for (const { id } of items) expect([...stage.values(id, 42).slice(6, 9)]).toEqual(closeTo([1, 1, 1], 5));
  });
});

describe.skipIf(!hasSharedData)('the corpus', () => {
  const names = hasSharedData ? readdirSync(sharedData('corpus/fbx')) : [];
  const stems = names.flatMap((name) => /^(.*)_\d+_binary\.fbx$/.exec(name)?.[1] ?? []);
  const pathOf = (stem) =>
    sharedData(
      'corpus/fbx',
      names.find((name) => new RegExp(`^${stem}_\\d+_binary`).test(name)),
    );

  /** Of a flat polygon, however concave. */
  const areaOf = (corners) =>
    corners.reduce((sum, at, index) => sum.add(at.clone().cross(corners.at(index - 1))), new Vector3()).length() / 2;

  /** In metres with Y up. */
  function measureObj(name, { metresPerUnit, up }) {
    const lines = readFileSync(sharedData('corpus/fbx', name), 'utf8').split('\n');
    const rows = (kind) =>
      lines.filter((line) => line.startsWith(`${kind} `)).map((line) => line.trim().split(/\s+/).slice(1));
    const points = rows('v').map(([x, y, z]) =>
      new Vector3(+x, up === 'Z' ? +z : +y, up === 'Z' ? -y : +z).multiplyScalar(metresPerUnit),
    );
    const faces = rows('f').map((face) => face.map((corner) => points[parseInt(corner) - 1]));
    // A quad need not be flat, and then its area depends on the diagonal.
    const split = (first) => (face) =>
      face.length === 4 ? areaOf(face.toSpliced(first, 1)) + areaOf(face.toSpliced(first + 2, 1)) : areaOf(face);
    const areas = [Math.min, Math.max].map((pick) =>
      faces.reduce((sum, face) => sum + pick(split(0)(face), split(1)(face)), 0),
    );
    const [min, max] = [Math.min, Math.max].map((pick) =>
      [...'xyz'].map((axis) => pick(...points.map((point) => point[axis]))),
    );
    return { min, max, areas };
  }

  test.each(stems)("%s imports, and is as the application's own OBJs", async (stem) => {
    const load = await importedHere(pathOf(stem));
    expect(load.items.length).toBeGreaterThan(0);
    for (const match of names.map((name) => new RegExp(`^${stem}(?:_(\\d+))?\\.obj$`).exec(name)).filter(Boolean)) {
      const wanted = measureObj(match[0], load);
      const found = await load.bounds(Number(match[1] ?? 0) / (load.frameRate?.numerator ?? 24));
      expect(boundsApart(found, wanted) / apart(wanted.min, wanted.max), match[0]).toBeLessThan(3e-4);
      expect(found.area / wanted.areas[0], match[0]).toBeGreaterThan(0.999);
      expect(found.area / wanted.areas[1], match[0]).toBeLessThan(1.001);
    }
  });

  // Seen from above, since "big" is not quite flat. The outlines of "irregular" cross, so it has no one area.
  test.each(['abstract', 'big', 'e', 'intersection'])('the n-gon "%s" keeps its area', async (name) => {
    const path = pathOf(`blender_300_ngon_${name}`);
    const mesh = childOf(childOf(parseBinary(readFileSync(path)), 'Objects'), 'Geometry');
    const faces = [[]];
    for (const index of listOf(mesh, 'PolygonVertexIndex')) {
      faces.at(-1).push(new Vector3().fromArray(listOf(mesh, 'Vertices'), 3 * (index < 0 ? ~index : index)));
      if (index < 0) faces.push([]);
    }
    const [{ positions, indices }] = (await readWith(fbxImporter, path)).scene.items[0].parts;
    const triangles = Array.from({ length: indices.length / 3 }, (_, at) =>
      [0, 1, 2].map((corner) => new Vector3().fromArray(positions, 3 * indices[3 * at + corner])),
    );
    const total = (polygons) =>
      polygons.reduce((sum, polygon) => sum + areaOf(polygon.map((point) => point.setZ(0))), 0);
    expect(total(triangles) / total(faces)).toBeCloseTo(1, 3);
  });

  test("Maya's layers add up to the scale that it states for the first frame", async () => {
    const { stage } = await importedHere(pathOf('maya_anim_layers'));
    expect([...stage.values('0', 1 / 24).slice(6, 9)]).toEqual(closeTo([2, 2, 2]));
  });

  async function materialsOf(stem) {
    const { scene, notes } = await readWith(fbxImporter, pathOf(stem));
    return { notes, materials: scene.items.flatMap(({ parts = [] }) => parts.map(({ material }) => material)) };
  }
  const near = (table) =>
    Object.fromEntries(
      Object.entries(table).map(([key, value]) => [key, value.length ? closeTo(value, 4) : expect.closeTo(value, 4)]),
    );

  test.each([
    ['blender_293_material_mapping', { opacity: 0.456, roughness: 0.123, metalness: 0 }],
    [
      'max_physical_material_properties',
      { color: [0.0002, 0.0003, 0.0004], roughness: 0.06, metalness: 0.07, transmission: 0.09, clearcoat: 0.38 },
    ],
    [
      'max_gltf_material',
      { alphaCutoff: 0.04, transmission: 0.26, ior: 1.33, clearcoat: 0.13, clearcoatRoughness: 0.14 },
    ],
    ['maya_shaderfx_pbs_material', { roughness: 0.05 }],
  ])('%s has the values that it was made with', async (stem, wanted) => {
    expect((await materialsOf(stem)).materials[0]).toMatchObject(near(wanted));
  });

  test("every plain way to one colour in Maya's chart gives that colour", async () => {
    const plain = (await materialsOf('maya_material_chart')).materials.filter(
      ({ name }) => !name.includes('Texture') && name.endsWith('Material'),
    );
    expect(plain).toHaveLength(6);
    for (const { name, color, emissive } of plain)
      expect(name.includes('Emissive') ? emissive : color, name).toEqual(closeTo([0.125, 0.25, 0.5], 3));
  });

  test("Blender's embedded pictures reach their maps", async () => {
    const { materials, notes } = await materialsOf('blender_293_embedded_textures');
    const { texture, maps } = materials[0];
    const pictures = [texture, maps.opacity, maps.roughness, maps.metalness, maps.emissive];
    expect(new Set(pictures.map(({ bytes }) => bytes)).size).toBe(5);
    expect([maps.roughness.inverted, notes]).toEqual([false, []]);
  });

  test('maps that are left out are named in one note', async () => {
    const { notes } = await materialsOf('maya_textured_cube');
    expect(notes).toContain('These maps were left out: AmbientColor, SpecularColor, ReflectionColor.');
  });
});
