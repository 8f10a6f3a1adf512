import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Document, NodeIO, Texture, TextureInfo } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import { AnimationMixer, Box3, LoopOnce } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { describe, expect, test } from 'vitest';
import { rateOfKeys } from '../../../../main/interchange/kit/keyRate.ts';
import { triangulate } from '../../../../main/interchange/kit/polygons.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../../support/files.ts';
import { apart, boundsApart, expectedOf, importedHere, rightHanded } from '../../../support/models.ts';
import { closeTo } from '../../../support/studio.ts';

const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);
const scenes = (name) => sharedData('cases/scenes', name);

/** Three's own loader and mixer, with no pictures. */
async function loadedByThree(path) {
  const loader = new GLTFLoader().register(() => ({ name: 'no pictures', loadTexture: async () => null }));
  const { scene, animations } = await loader.parseAsync(new Uint8Array(readFileSync(path)).buffer, '');
  const mixer = new AnimationMixer(scene);
  const action = Object.assign(mixer.clipAction(animations[0]), { loop: LoopOnce, clampWhenFinished: true });
  return (seconds) => {
    action.reset().play();
    mixer.setTime(seconds);
    scene.updateMatrixWorld(true);
    const { min, max } = new Box3().setFromObject(scene, true);
    return { min: min.toArray(), max: max.toArray() };
  };
}

/** All that a material says, with pictures by their length. */
function described(property) {
  if (property instanceof Texture) return property.getImage().length;
  const edges = property.getGraph().listChildEdges(property);
  const getters = Object.getOwnPropertyNames(Object.getPrototypeOf(property)).filter((name) =>
    /^get(?!Defaults|.*Texture)/.test(name),
  );
  const own = getters.map((name) => [name, property[name]()]);
  const used = edges.filter(
    (edge) =>
      !(edge.getChild() instanceof TextureInfo) || edges.some((other) => `${other.getName()}Info` === edge.getName()),
  );
  return Object.fromEntries([
    ...own,
    ...used.map((edge) => [edge.getName() + (edge.getChild().extensionName ?? ''), described(edge.getChild())]),
  ]);
}

describe.skipIf(!hasSharedData)('glTF files', () => {
  test.each(['AnimatedMorphCube', 'RiggedFigure', 'SimpleInstancing', 'GlassBrokenWindow'])(
    "%s has Blender's bounds",
    async (name) => {
      const expected = expectedOf(scenes(`${name}.glb`));
      const { bounds } = await importedHere(scenes(`${name}.glb`));
      for (const sample of (expected.samples ?? [expected]).toReversed()) {
        const found = await bounds(sample.seconds);
        expect(boundsApart(found, sample)).toBeLessThan(expected.tolerance);
        expect(found.triangles).toBe(expected.triangles);
      }
    },
  );

  test.each(['AnimatedMorphSphere', 'MorphStressTest', 'RecursiveSkeletons', 'RiggedSimple', 'BoxAnimated'])(
    '%s moves as it does in three',
    async (name) => {
      const path = sharedData('corpus/gltf', `${name}.glb`);
      const [{ bounds }, theirs] = [await importedHere(path), await loadedByThree(path)];
      for (const seconds of [1.25, 0.5]) {
        const { min, max } = theirs(seconds);
        expect(boundsApart(await bounds(seconds), { min, max })).toBeLessThan(apart(min, max) / 1000);
      }
    },
  );

  test('every material comes through whole', async () => {
    const corpus = readdirSync(sharedData('corpus/gltf')).filter(
      (name) => /(Test|Suzanne|Paint)\.glb$/.test(name) && !/^(Morph|Aniso)/.test(name),
    );
    const paths = [
      ...corpus.map((name) => sharedData('corpus/gltf', name)),
      ...['surface-cards', 'TextureSettingsTest'].map((name) => scenes(`${name}.glb`)),
    ];
    expect(paths.length).toBeGreaterThan(15);
    const materialsOf = (document) => {
      const used = document
        .getRoot()
        .listMeshes()
        .flatMap((mesh) => mesh.listPrimitives().flatMap((one) => one.getMaterial() ?? []));
      return [...new Set(used)].filter((material) => material.getName() !== 'Default').map(described);
    };
    for (const path of paths) {
      const { assets, notes } = await importedHere(path);
      const [given, stored] = [await io.read(path), await io.readBinary(assets[0].data)].map(materialsOf);
      expect(stored, path).toHaveLength(given.length);
      expect(stored, path).toEqual(expect.arrayContaining(given));
      expect(
        notes.filter((note) => note.includes('left out')),
        path,
      ).toEqual([]);
    }
  }, 60_000);

  test('a shot at 24 fps keeps its frames', async () => {
    const { frameRate, range, items, stage } = await importedHere(scenes('shot-1001.glb'));
    expect([frameRate, range.start * 24, range.end * 24]).toEqual([
      { numerator: 24, denominator: 1 },
      ...closeTo([1001, 1048]),
    ]);
    const { id } = items.find(({ type }) => type === 'camera');
    for (const { frame, position } of expectedOf(scenes('shot-1001.glb')).samples)
      expect(rightHanded(stage.position(new Float64Array(3), id, frame / 24))).toEqual(closeTo(position, 4));
  });
});

test.each([
  [24, 24, 1001],
  [25, 25, 0],
  [24000 / 1001, 24000 / 1001, 1],
  [60, 60, 0],
  [2, undefined, 0],
  [7.3, undefined, 0],
])('keys at %f a second give the rate %f', (fps, expected, first) => {
  const times = Float32Array.from({ length: 48 }, (_, frame) => (first + frame) / fps);
  const rate = rateOfKeys([times], { numerator: 30, denominator: 1 });
  expect(rate && rate.numerator / rate.denominator).toBe(expected);
});

test.each([
  ['a dart', [0, 0, 2, 1, 4, 0, 2, 3], 4],
  ['a wall with a window', [0, 0, 4, 0, 4, 3, 0, 3, 0, 0, 1, 1, 1, 2, 3, 2, 3, 1, 1, 1], 10],
])('the triangles of %s cover it and no more, whichever way it faces', (_, flat, area) => {
  for (const way of [1, -1]) {
    const points = flat.flatMap((value, at) => (at % 2 ? [7, value] : way * value));
    const triangles = triangulate([...Array(flat.length / 2).keys()], points);
    const areas = Array.from({ length: triangles.length / 3 }, (_, at) => {
      const [a, b, c] = triangles.slice(3 * at, 3 * at + 3).map((corner) => flat.slice(2 * corner, 2 * corner + 2));
      return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    });
    expect([Math.min(...areas) >= 0, areas.reduce((sum, part) => sum + part)]).toEqual([true, area]);
  }
});

test('a camera on a bone of a skeleton in centimetres rides it, unscaled, and the character is one item', async () => {
  const document = new Document();
  const buffer = document.createBuffer();
  const list = (type, array) => document.createAccessor('', buffer).setType(type).setArray(array);
  const triangle = document
    .createPrimitive()
    .setAttribute('POSITION', list('VEC3', Float32Array.of(0, 0, 0, 10, 0, 0, 0, 10, 0)))
    .setAttribute('JOINTS_0', list('VEC4', new Uint16Array(12)))
    .setAttribute('WEIGHTS_0', list('VEC4', Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)));
  const half = Math.SQRT1_2;
  const eye = document.createNode('Eye').setCamera(document.createCamera()).setTranslation([0, 100, 0]);
  const bone = document.createNode('Bone').setRotation([0, 0, half, half]).addChild(eye);
  const skin = document
    .createNode('Skin')
    .setMesh(document.createMesh().addPrimitive(triangle))
    .setSkin(document.createSkin().addJoint(bone));
  const holder = document
    .createNode('Armature')
    .setScale([0.01, 0.01, 0.01])
    .setTranslation([5, 0, 2])
    .addChild(bone)
    .addChild(skin);
  document.createScene().addChild(holder);
  const sampler = document.createAnimationSampler().setInput(list('SCALAR', Float32Array.of(0, 1)));
  sampler.setOutput(list('VEC4', Float32Array.of(0, 0, half, half, 0, half, 0, half)));
  document
    .createAnimation()
    .addSampler(sampler)
    .addChannel(document.createAnimationChannel().setTargetNode(bone).setTargetPath('rotation').setSampler(sampler));
  const path = join(scratchFolder(), 'rider.glb');
  writeFileSync(path, await io.writeBinary(document));

  const { items, stage } = await importedHere(path);
  expect(items.filter(({ type }) => type === 'model')).toMatchObject([
    { name: 'Skin', values: { 'Position.X': 5, 'Position.Z': -2 } },
  ]);
  const { id } = items.find(({ type }) => type === 'camera');
  // The axes, then the place: rolled a quarter turn, and a second later turned to look along -X.
  expect([...stage.world(id, 0)]).toEqual(closeTo([0, 1, 0, -1, 0, 0, 0, 0, 1, 4, 0, -2], 5));
  expect([...stage.world(id, 1)]).toEqual(closeTo([0, 0, 1, 0, 1, 0, -1, 0, 0, 5, 1, -2], 5));
});
