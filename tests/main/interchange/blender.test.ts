import { join } from 'node:path';
import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { addItem } from '../../../core/project/build.ts';
import { emptyProject } from '../../../core/project/project.ts';
import { fbxImporter } from '../../../main/interchange/fbx/importer.ts';
import { hasBlender, readWithBlender } from '../../support/blender.ts';
import { hasSharedData, scratchFolder, sharedData } from '../../support/files.ts';
import { readWith } from '../../support/importing.ts';
import { hpbMatrix, moving, product } from '../../support/matrices.ts';
import { importedHere } from '../../support/models.ts';
import { closeTo, startStudio } from '../../support/studio.ts';
import { boundsOf, MIRROR, worldOf } from './fbx/support.ts';

const FPS = 24;
const FRAMES = Array.from({ length: 49 }, (_, index) => 12 + index);
const SENSOR = [(15 * 16) / 9, 15];
const TIME_LIMIT = 180_000;
const degrees = (radians) => (radians * 180) / Math.PI;
const column = (matrix, index) => new Vector3(matrix[0][index], matrix[1][index], matrix[2][index]);

/** The camera pans through 180° and tilts past straight up while it zooms. */
const pose = (t) => ({
  XYZ: [Math.sin(2 * t), 0.5 * t, 1 - t * t],
  HPB: [100 + 60 * t, -40 * t, 20 * Math.sin(3 * t)],
  Fader: 20 + 25 * t,
});
const cameraAt = (t) =>
  product(moving([1, 2, 3]), hpbMatrix([50 * t, 25, 0]), moving(pose(t).XYZ), hpbMatrix(pose(t).HPB));
const lampAt = (t) => product(cameraAt(t), moving([0.1, 0.2, 0.3]), hpbMatrix([10, 20, 30]));
const flagAt = (t) => product(lampAt(t), moving([0.4, 0.5, 0.6]), hpbMatrix([40, 50, 60]));

/** Records from before the first exported frame to after the last, so that each frame is inside the take. */
async function recordTake() {
  const project = emptyProject();
  const keys = [0, 1].map((time) => ({ time, value: 50 * time, span: 'linear' }));
  addItem(project, 'null', 'Crane', { envelopes: { 'Rotation.H': { keys, before: 'linear', after: 'linear' } } });
  const studio = await startStudio({ project });
  const wand = await studio.addDevice('Wand');
  await studio.type(`Position 1 2 3 Crane\nSetChannel Rotation.P 25 Crane
    AddCamera Cam\nParentItem Crane\nApplyPreset "Handheld Camera" Cam Wand
    AddTrait Cam FocalLength\nLinkTrack Wand Fader Cam.FocalLength Value
    AddSpotlight Lamp\nParentItem Cam\nPosition 0.1 0.2 0.3\nRotation 10 20 30\nSetChannel Color.G 0.25 Lamp
    AddNull Flag\nParentItem Lamp\nPosition 0.4 0.5 0.6\nRotation 40 50 60
    AddSpotlight Tip\nParentItem Flag
    FramesPerSecond ${FPS}\nFirstFrame 0\nLastFrame 72\nRecordTake`);
  wand.perform(3.1, 4 * FPS, pose);
  await studio.type(`Live off\nFirstFrame ${FRAMES[0]}\nLastFrame ${FRAMES.at(-1)}`);
  return studio;
}

/** Within 0.1 mm, and 0.01° for each axis. */
function expectMotion(label, samples, wantedAt) {
  expect(samples).toHaveLength(FRAMES.length);
  samples.forEach(({ world }, index) => {
    const wanted = product(MIRROR, wantedAt(FRAMES[index] / FPS), MIRROR);
    const where = `${label}, frame ${FRAMES[index]}`;
    expect(column(world, 3).distanceTo(column(wanted, 3)), where).toBeLessThan(1e-4);
    for (const axis of [0, 1, 2])
      expect(degrees(column(world, axis).angleTo(column(wanted, axis))), where).toBeLessThan(0.01);
  });
}

/** Within 0.01°. */
function expectLens(label, samples, angle, side) {
  samples.forEach((sample, index) => {
    const wanted = degrees(2 * Math.atan(side / 2 / pose(FRAMES[index] / FPS).Fader));
    expect(Math.abs(sample[angle] - wanted), `${label}, frame ${FRAMES[index]}`).toBeLessThan(0.01);
  });
}

const ofType = (objects, type) => Object.values(objects).find(([first]) => first.type === type);

test.skipIf(!hasBlender)(
  'Blender reads a take of a parented, zooming camera from FBX, glTF and .chan',
  { timeout: TIME_LIMIT },
  async () => {
    const studio = await recordTake();
    const files = [];
    for (const [name, ...item] of [['shot.fbx'], ['shot.glb'], ['shot.chan', 'Cam']]) {
      const { path } = await studio.run('Export', join(studio.folder, name), ...item);
      files.push({ path, frames: FRAMES, fps: FPS, sensor: SENSOR });
    }
    const [fbx, gltf, chan] = await readWithBlender(studio.folder, files);

    for (const [label, objects] of Object.entries({ fbx, gltf, chan })) {
      const camera = ofType(objects, 'CAMERA');
      expectMotion(label, camera, cameraAt);
      // Blender 3.4 ignores glTF's pointer channels, so there it knows only the first frame's lens.
      expectLens(label, objects === gltf ? camera.slice(0, 1) : camera, 'verticalFov', SENSOR[1]);
      if (objects !== gltf) expectLens(label, camera, 'horizontalFov', SENSOR[0]);
      if (objects !== chan) expectMotion(`${label} light`, objects.Lamp, lampAt);
    }
    expect([fbx.Cam, fbx.Lamp, fbx.Flag].map(([{ parent }]) => parent)).toEqual(['Crane', 'Cam', 'Lamp']);
    expectMotion('fbx null', fbx.Flag, flagAt);
    expect(fbx.Lamp[0]).toMatchObject({ kind: 'SPOT', color: [1, 0.25, 1], cone: expect.closeTo(60, 3) });
  },
);

test.skipIf(!hasBlender || !hasSharedData)(
  'real FBX files read as they do in Blender',
  { timeout: TIME_LIMIT },
  async () => {
    const names = [
      'fbx/maya_node_attribute_zoo_7500_binary',
      'fbx/animation_with_skeleton',
      'generated/blender34_camera_23976',
    ];
    const files = names.map((name) => ({ path: sharedData('scenes', `${name}.fbx`), frames: [0] }));
    const theirs = await readWithBlender(scratchFolder(), files);
    const compared = [];
    for (const [index, { path }] of files.entries()) {
      const { scene } = await readWith(fbxImporter, path);
      for (const item of scene.items) {
        const [sample] = theirs[index][item.name] ?? [];
        // Blender renames items that share a name.
        if (!sample || `${item.name}.001` in theirs[index]) continue;
        const world = worldOf(scene.items, item, 0);
        if (item.model) {
          const { min, max } = await (await importedHere(path)).bounds(0);
          expect([...min, ...max], item.name).toEqual(closeTo(sample.bounds, 4));
        } else if (item.parts) {
          expect(item.parts.reduce((sum, { indices }) => sum + indices.length / 3, 0)).toBe(sample.triangles);
          expect(boundsOf(scene, item), item.name).toEqual(closeTo(sample.bounds, 4));
        } else {
          const position = column(world, 3).multiplyScalar(scene.metresPerUnit);
          expect(position.distanceTo(column(sample.world, 3)), item.name).toBeLessThan(1e-4);
        }
        if (item.type === 'camera' && index === 2)
          for (const axis of [1, 2])
            expect(degrees(column(world, axis).angleTo(column(sample.world, axis)))).toBeLessThan(0.01);
        compared.push(item.type);
      }
    }
    expect(new Set(compared)).toEqual(new Set(['null', 'model', 'camera', 'light']));
  },
);
