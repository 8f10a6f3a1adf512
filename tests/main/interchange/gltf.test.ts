import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Document, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import validator from 'gltf-validator';
import { MeshoptEncoder } from 'meshoptimizer';
import { AnimationMixer, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { expect, test } from 'vitest';
import { itemSchema } from '../../../core/scene/item.ts';
import { evaluateEnvelope } from '../../../core/scene/keys.ts';
import { Stage } from '../../../core/scene/stage.ts';
import { packGlb } from '../../../main/interchange/gltf/container.ts';
import { gltfExporter } from '../../../main/interchange/gltf/exporter.ts';
import { gltfImporter } from '../../../main/interchange/gltf/importer.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';
import { dollyShot } from '../../support/shot.ts';
import { closeTo } from '../../support/studio.ts';

function read(bytes, name = 'set.glb') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, bytes);
  return readWith(gltfImporter, path);
}

/** Plays a GLB in three's loader, and gives a node's world position and direction of view at a time. */
async function playInThree(glb) {
  const { scene, animations, parser } = await new GLTFLoader().parseAsync(new Uint8Array(glb).buffer, '');
  const mixer = new AnimationMixer(scene);
  for (const clip of animations) mixer.clipAction(clip.clone()).setDuration(clip.duration).play();
  const nodes = await parser.getDependencies('node');
  return (index, time) => {
    mixer.setTime(time);
    scene.updateMatrixWorld(true);
    const { matrixWorld } = nodes[index];
    return [
      ...new Vector3().setFromMatrixPosition(matrixWorld),
      ...new Vector3(0, 0, -1).transformDirection(matrixWorld),
    ];
  };
}

const names = ['Do"lly\n', 'Caméra', '=Key'];

test.each([
  ['glb', {}],
  ['gltf', { first: -12, step: 3, frameRate: { numerator: 24000, denominator: 1001 } }],
  ['glb', { first: 1_000_000, last: 1_000_010, worldSpace: true }],
  ['glb', { last: 0 }],
])('the Khronos validator finds no error in a .%s of %o', async (extension, options) => {
  const { data } = gltfExporter.write(dollyShot({ names, ...options }), extension);
  const { issues } = await validator.validateBytes(new Uint8Array(Buffer.from(data)));
  expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([]);
});

test("three's loader puts the camera where mathematics does", async () => {
  const at = await playInThree(gltfExporter.write(dollyShot(), 'glb').data);
  // At 0.5 s the dolly is at (0, 0, -5) and turned 10°; the camera is 1.75 up, turned 195° more and pitched 15°.
  const [heading, pitch] = [205, 15].map((degrees) => (degrees * Math.PI) / 180);
  const view = [Math.sin(heading) * Math.cos(pitch), -Math.sin(pitch), -Math.cos(heading) * Math.cos(pitch)];
  expect(at(1, 0.5)).toEqual(closeTo([0, 1.75, 5, ...view], 5));
});

test('a turn of 300° in one frame is kept', async () => {
  const shot = dollyShot({ last: 2 });
  shot.nodes[0].angles.set([0, 0, 0, 300, 0, 0, 300, 0, 0]);
  const at = await playInThree(gltfExporter.write(shot, 'glb').data);
  expect(at(0, 0.3 / 24).slice(3)).toEqual(closeTo([1, 0, 0], 4));
});

test('lens, focus, light and a negative first frame come back in', async () => {
  const { scene, notes } = await read(gltfExporter.write(dollyShot({ names, first: -12 }), 'gltf').data, 'shot.gltf');
  const [, camera, light] = scene.items;
  const at = (item, ...channels) => channels.map((channel) => evaluateEnvelope(item.envelopes[channel], 0.5));
  expect([notes, scene.items.map(({ name }) => name), scene.range, camera.parent]).toEqual([
    [],
    names,
    { start: -0.5, end: 1 },
    0,
  ]);
  expect(at(camera, 'ZoomFactor', 'FocalDistance', 'Rotation.H', 'Position.Y')).toEqual(
    closeTo([5, 6.5, 195, 1.75], 4),
  );
  expect(at(light, 'Intensity', 'Color.G', 'ConeAngle')).toEqual(closeTo([1.25, 0.5, 35], 4));
});

test.each([KHRDracoMeshCompression, EXTMeshoptCompression])(
  'a mesh under $EXTENSION_NAME is unpacked',
  async (extension) => {
    const document = new Document();
    const buffer = document.createBuffer();
    const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
    const primitive = document.createPrimitive().setIndices(accessor('SCALAR', Uint16Array.of(0, 1, 2)));
    primitive.setAttribute('POSITION', accessor('VEC3', Float32Array.of(0, 0, 0, 2, 0, 0, 0, 3, 0)));
    document.createScene().addChild(document.createNode('Sail').setMesh(document.createMesh().addPrimitive(primitive)));
    document.createExtension(extension).setRequired(true);
    await MeshoptEncoder.ready;
    const dependencies = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
    const { scene } = await read(
      await new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(dependencies).writeBinary(document),
    );
    expect([...scene.items[0].parts[0].positions].sort()).toEqual(closeTo([0, 0, 0, 0, 0, 0, 0, 2, 3], 3));
  },
);

test.each([
  ['neither GLB nor JSON', 'hello'],
  ['only 2 can be read', '{"asset":{"version":"1.0"}}'],
  ['gone.bin is missing', '{"asset":{"version":"2.0"},"buffers":[{"uri":"gone.bin","byteLength":4}]}'],
  ['in a ring', '{"asset":{"version":"2.0"},"nodes":[{"children":[1]},{"children":[0]}]}'],
  ['vertices and keys', '{"asset":{"version":"2.0"},"accessors":[{"count":4e9,"type":"VEC3","componentType":5126}]}'],
  ['cut short', gltfExporter.write(dollyShot(), 'glb').data.subarray(0, 900)],
])('a bad file is refused: %s', async (cause, bytes) => {
  await expect(read(bytes)).rejects.toThrow(cause);
});

test.skipIf(!hasSharedData)("a 3ds Max scene moves as it does in three's loader", async () => {
  const path = sharedData('scenes/gltf/babylon/AnimatedMeshCameraLight');
  const { scene } = await readWith(gltfImporter, `${path}.gltf`);
  const json = JSON.parse(readFileSync(`${path}.gltf`, 'utf8'));
  delete json.buffers[0].uri;
  const inThree = await playInThree(packGlb(json, readFileSync(`${path}.bin`)));
  const stage = new Stage(
    scene.items.map(({ parent, ...item }, order) =>
      itemSchema.parse({ ...item, id: String(order), order, parent: parent?.toString() }),
    ),
  );
  expect(scene.items.filter(({ type }) => type === 'camera')).toHaveLength(5);
  json.nodes.forEach(({ name }, index) => {
    const m = stage.world(String(scene.items.findIndex((item) => item.name === name)), 0.5);
    const view = new Vector3(m[6], m[7], -m[8]).normalize();
    expect([m[9], m[10], -m[11], ...view], name).toEqual(closeTo(inThree(index, 0.5), 3));
  });
});
