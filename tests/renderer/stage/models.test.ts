import { Box3, Mesh, PerspectiveCamera, Vector2, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { NO_TRS, rigsOf } from '../../../core/model/rig.ts';
import { unitShape } from '../../../core/model/shapes.ts';
import { addItem } from '../../../core/project/build.ts';
import { emptyProject } from '../../../core/project/project.ts';
import { Stage } from '../../../core/scene/stage.ts';
import { boundsOf } from '../../../main/interchange/models/bounds.ts';
import { storedFigure } from '../../../main/interchange/models/figure.ts';
import { Library } from '../../../main/interchange/models/library.ts';
import { rigging } from '../../../main/interchange/models/rigOfModel.ts';
import { makeStandIns } from '../../../main/interchange/models/standIns.ts';
import { StoredModels } from '../../../main/interchange/models/storedModels.ts';
import { ModelStore } from '../../../renderer/stage/modelStore.ts';
import { pickItem } from '../../../renderer/stage/picking.ts';
import { StageScene } from '../../../renderer/stage/stageScene.ts';
import { boundsApart, rightHandedBounds } from '../../support/models.ts';
import { closeTo } from '../../support/studio.ts';

const GREY = { name: 'Grey', color: [0.5, 0.5, 0.5] };

async function staged(items, assets, options = {}) {
  const source = { asset: (id) => assets.find((asset) => asset.id === id)?.data };
  const models = new ModelStore(
    async (id) => new Uint8Array(source.asset(id) ?? (await Promise.reject(new Error('it is gone')))).buffer,
  );
  const scene = new StageScene({ models, ...options });
  const stage = new Stage(Object.values(items), undefined, rigsOf(source));
  scene.update(items, {});
  await scene.whenComplete();
  scene.update(items, {});
  return { scene, stage, source };
}

/** What three would draw: its calls, and the triangles that have an area, with their bounds and whether all face outward. */
function drawn({ scene }) {
  const found = { calls: 0, triangles: 0, volume: 0, box: new Box3() };
  scene.traverseVisible((mesh) => {
    if (!(mesh instanceof Mesh)) return;
    found.calls++;
    const { index, attributes } = mesh.geometry;
    for (let copy = 0; copy < (mesh.isInstancedMesh ? mesh.count : 1); copy++) {
      const matrix = mesh.matrixWorld.clone();
      if (mesh.isInstancedMesh) matrix.multiply(matrix.clone().fromArray(mesh.instanceMatrix.array, 16 * copy));
      for (let at = 0; at < (index ?? attributes.position).count; at += 3) {
        const [a, b, c] = [0, 1, 2].map((corner) =>
          mesh.getVertexPosition(index?.getX(at + corner) ?? at + corner, new Vector3()).applyMatrix4(matrix),
        );
        if (a.equals(b) && a.equals(c)) continue;
        found.triangles++;
        found.volume += (Math.sign(matrix.determinant()) * a.dot(b.clone().cross(c))) / 6;
        for (const corner of [a, b, c]) found.box.expandByPoint(corner);
      }
    }
  });
  return { ...found, min: found.box.min.toArray(), max: found.box.max.toArray() };
}

test('three draws a posed character where the engine measures it, at any time in any order', async () => {
  const { fields, assets } = await storedFigure();
  const project = emptyProject();
  const strips = [
    { clip: 'Walk', start: 0, mode: 'loop' },
    { clip: 'Sit', start: 2, fade: 1 },
  ];
  const ann = addItem(project, 'model', 'Ann', {
    ...fields,
    strips,
    values: { 'Rotation.H': 40, 'Position.X': 3, 'Morph.JawOpen': 10 },
  });
  const arm = addItem(project, 'joint', 'Arm', {
    parent: ann.id,
    properties: { Joint: 'LeftArm' },
    values: { 'Rotation.P': -70 },
  });
  const { scene, stage, source } = await staged(project.items, assets);
  for (const time of [2.5, 0.3, 9, 0.3]) {
    const poses = stage.poses(time);
    scene.update(project.items, poses);
    const solid = {
      item: ann,
      values: poses[ann.id],
      world: stage.world(ann.id, time),
      joints: [{ item: arm, values: poses[arm.id] }],
    };
    const picture = drawn(scene);
    expect(
      boundsApart(picture, rightHandedBounds(await boundsOf([solid], new StoredModels(source), () => {}))),
    ).toBeLessThan(1e-4);
    expect(scene.find(ann.id).box.clone().expandByScalar(0.1).containsBox(picture.box)).toBe(true);
    expect([...scene.find(arm.id).world]).toEqual(closeTo([...stage.world(arm.id, time)]));
  }
});

test('a cache moves its own copy of the points', async () => {
  const part = {
    positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
    points: Uint32Array.of(2, 1, 0),
    material: GREY,
  };
  const track = {
    node: 0,
    path: 'points',
    interpolation: 'linear',
    times: [0, 1],
    values: Float32Array.of(0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 5, 0, 1, 0, 0, 0, 0, 0),
  };
  const clip = { name: 'Cache', tracks: [track] };
  const model = { nodes: [{ name: 'Sail', rest: NO_TRS, parts: [part] }], clips: [clip], playing: clip };
  const library = new Library(() => {});
  await library.add(model.nodes);
  const [geometry, { asset, fields }] = [await library.asset(), rigging(model)];
  const project = emptyProject();
  const [moving, resting] = [fields.strips, []].map((strips, at) =>
    addItem(project, 'model', `Sail ${at}`, { ...fields, strips, properties: { Asset: geometry.id } }),
  );
  const { scene, stage } = await staged(project.items, [geometry, asset]);
  scene.update(project.items, stage.poses(0.5));
  expect([moving, resting].map(({ id }) => scene.find(id).box.max.y)).toEqual([3, 1]);
});

/** A row of unit boxes, each of its own geometry, and behind it a row of one sphere. Every third is mirrored. */
async function set(count) {
  const library = new Library(() => {});
  const add = (shape) => {
    const { attributes, index } = unitShape(shape);
    return library.add([
      {
        name: '',
        rest: NO_TRS,
        parts: [{ positions: attributes.position.array, indices: Uint32Array.from(index.array), material: GREY }],
      },
    ]);
  };
  const sphere = await add('sphere');
  for (let box = 0; box < count; box++) await add('box');
  const asset = await library.asset();
  const project = emptyProject();
  const place = (name, Part, x, z) =>
    addItem(project, 'model', name, {
      properties: { Asset: asset.id, Part },
      values: { 'Position.X': 2 * x, 'Position.Z': z, 'Scale.X': x % 3 ? 1 : -1 },
    });
  const boxes = Array.from({ length: count }, (_, x) => place(`Box ${x}`, 1 + x, x, 0));
  const spheres = Array.from({ length: 15 }, (_, x) => place(`Ball ${x}`, sphere, x, 5));
  return { items: project.items, boxes, spheres, asset };
}

test('what stands still is drawn in a few calls, and still can be picked, moved, hidden and removed', async () => {
  const { items, boxes, spheres, asset } = await set(100);
  const { scene } = await staged(items, [asset]);
  const whole = drawn(scene);
  const ball = (whole.volume - 100) / 15;
  expect(whole).toMatchObject({ calls: 2, triangles: 1200 + 15 * 1520, max: closeTo([198.5, 0.5, 0.5]) });
  expect(ball).toBeCloseTo(Math.PI / 6, 1.7);
  expect(scene.scene.children.length).toBeLessThan(5);

  const eye = new PerspectiveCamera(20);
  eye.position.set(14, 0.1, 10);
  eye.updateMatrixWorld();
  expect(pickItem(scene, eye, new Vector2(), 500)).toBe(boxes[7].id);

  const edited = {
    ...items,
    [boxes[7].id]: { ...boxes[7], values: { 'Position.Y': 9 } },
    [boxes[8].id]: { ...boxes[8], visible: false },
  };
  delete edited[spheres[1].id];
  scene.update(edited, { [boxes[9].id]: [0, -20, 0, 0, 0, 0, 1, 1, 1] });
  expect(drawn(scene)).toMatchObject({
    calls: 4,
    volume: expect.closeTo(99 + 14 * ball, 2),
    min: closeTo([-0.5, -20.5, -5.5]),
    max: closeTo([198.5, 9.5, 0.5]),
  });
  expect(pickItem(scene, eye, new Vector2(), 500)).toBe(spheres[7].id);
  scene.update(items, {});
  expect(scene.loading.waiting).toBe(1);
  await scene.whenComplete();
  scene.update(items, {});
  expect(drawn(scene)).toMatchObject({ triangles: whole.triangles, min: whole.min, max: whole.max });
});

test('a model that fails to load is named with the cause, and can be asked for again', async () => {
  const { items, asset } = await set(1);
  const assets = [];
  const { scene } = await staged(items, assets);
  expect(scene.loading.failed).toHaveLength(16);
  expect(scene.loading.failed[0]).toEqual({ name: 'Box 0', cause: 'it is gone' });
  assets.push(asset);
  scene.retry();
  scene.update(items, {});
  expect(scene.loading).toEqual({ waiting: 16, progress: 0, failed: [] });
  await scene.whenComplete();
  scene.update(items, {});
  expect([scene.loading.failed, drawn(scene).triangles]).toEqual([[], 12 + 15 * 1520]);
});

test.each([
  ['box', 12],
  ['proxy', 400],
])('a %s stands in with at most %i triangles, but not in a render', async (kind, most) => {
  const { spheres, asset } = await set(0);
  const models = new StoredModels({ asset: () => asset.data });
  const made = await makeStandIns([spheres[1]], kind, models, () => {});
  const items = { [spheres[1].id]: { ...spheres[1], standIn: made.standIns[0] } };
  const [light, whole] = [
    drawn((await staged(items, [made.asset])).scene),
    drawn((await staged(items, [asset], { whole: true })).scene),
  ];
  expect([light.triangles <= most, whole.triangles]).toEqual([true, 1520]);
  expect(boundsApart(light, whole)).toBeLessThan(0.03);
});
