import fc from 'fast-check';
import { Matrix4, PerspectiveCamera, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { composeTransform, newTransform, transformPoint } from '../../../core/math/transform.ts';
import { addItem } from '../../../core/project/build.ts';
import { emptyProject } from '../../../core/project/project.ts';
import { MESH_SHAPES } from '../../../core/scene/itemTypes.ts';
import { toThreeMatrix, toThreePoint } from '../../../renderer/stage/axes.ts';
import { storedValues } from '../../../renderer/stage/placed.ts';
import { lookThrough } from '../../../renderer/stage/shotCamera.ts';
import { StageScene } from '../../../renderer/stage/stageScene.ts';

const near = (numbers) => numbers.map((value) => expect.closeTo(value, 5));

function staged(project) {
  const stage = new StageScene();
  stage.update(project.items, {});
  return stage;
}

/** Where a point in our axes falls in the gate of a 16:9 camera: ±1 at its edges, right and up positive. */
function seenAt(point, values = {}, { rig = {}, view = { width: 1600, height: 900 } } = {}) {
  const project = emptyProject();
  const parent = addItem(project, 'null', 'Rig', { values: rig }).id;
  const camera = addItem(project, 'camera', 'Camera', { parent, values: { ZoomFactor: 2, ...values } });
  const eye = new PerspectiveCamera();
  const gate = lookThrough(eye, staged(project).find(camera.id), view);
  const { x, y, z } = toThreePoint(new Vector3(), point).project(eye);
  return Math.abs(z) < 1 ? [(x * view.width) / gate.width, (y * view.height) / gate.height] : 'unseen';
}

describe('the view through a camera', () => {
  it('faces +Z with +X to the right and +Y up', () => {
    expect(seenAt([16 / 9, 0, 4])).toEqual(near([0.5, 0]));
    expect(seenAt([0, 1, 4])).toEqual(near([0, 0.5]));
    expect(seenAt([0, 0, -4])).toBe('unseen');
  });

  it('turns right with heading, looks down with pitch and lifts its right side with bank', () => {
    expect(seenAt([4, 0, 0], { 'Rotation.H': 90 })).toEqual(near([0, 0]));
    expect(seenAt([0, -4, 4], { 'Rotation.P': 45 })).toEqual(near([0, 0]));
    expect(seenAt([0, 16 / 9, 4], { 'Rotation.B': 90 })).toEqual(near([0.5, 0]));
  });

  it.each([
    { width: 2000, height: 300 },
    { width: 300, height: 2000 },
  ])('keeps the shot in the gate of a $width × $height view', (view) => {
    expect(seenAt([16 / 9, 1, 2], {}, { view })).toEqual(near([1, 1]));
  });

  it('has at its centre the point that a shifted lens puts there', () => {
    const project = emptyProject();
    const properties = { FrameWidth: 1500, FrameHeight: 1000, ShiftX: 9 / 36, ShiftY: 6 / 36 };
    const camera = addItem(project, 'camera', 'Camera', { values: { ZoomFactor: 3 }, properties });
    const eye = new PerspectiveCamera();
    lookThrough(eye, staged(project).find(camera.id), { width: 2000, height: 300 });
    expect(
      toThreePoint(new Vector3(), [1, 2 / 3, 4])
        .project(eye)
        .toArray()
        .slice(0, 2),
    ).toEqual(near([0, 0]));
  });

  it('is moved but not distorted by a scaled parent', () => {
    const rig = { 'Rotation.H': 90, 'Scale.X': 5, 'Scale.Z': 3 };
    expect(seenAt([5, 1, -16 / 9], { 'Position.Z': 1 }, { rig })).toEqual(near([1, 1]));
  });
});

describe('the scene', () => {
  it('takes any point where our own transform takes it', () => {
    const numbers = (length) => fc.array(fc.integer({ min: -200, max: 200 }), { minLength: length, maxLength: length });
    fc.assert(
      fc.property(numbers(9), numbers(3), numbers(3), numbers(3), (motion, position, rotation, point) => {
        const transform = composeTransform(newTransform(), motion, { position, rotation });
        const ours = [0, 0, 0];
        transformPoint(ours, 0, transform, point);
        const theirs = toThreePoint(new Vector3(), point).applyMatrix4(toThreeMatrix(new Matrix4(), transform));
        expect([theirs.x, theirs.y, -theirs.z]).toEqual(near(ours));
      }),
    );
  });

  it.each(MESH_SHAPES)('gives a %s its width, height and depth', (Shape) => {
    const project = emptyProject();
    addItem(project, 'mesh', 'Prop', { properties: { Shape, Width: 2, Height: 3, Depth: 5 } });
    const size = staged(project)
      .bounds(() => true)
      .getSize(new Vector3());
    expect(size.toArray()).toEqual(near([2, Shape === 'plane' ? 0 : 3, 5]));
  });

  it.each(['distant', 'spot', 'area'])('shines a %s light the way that it faces', (Kind) => {
    const project = emptyProject();
    addItem(project, 'mesh', 'Prop');
    addItem(project, 'light', 'Lamp', { properties: { Kind }, values: { 'Position.Y': 3, 'Rotation.H': 90 } });
    const light = staged(project).scene.getObjectByProperty('isLight', true);
    const direction = light.target.getWorldPosition(new Vector3()).sub(light.getWorldPosition(new Vector3()));
    expect(direction.toArray()).toEqual(near([1, 0, 0]));
  });

  it('reports changes, and asks for shadows only when a caster has moved', () => {
    const project = emptyProject();
    const rig = addItem(project, 'null', 'Rig');
    const camera = addItem(project, 'camera', 'Camera');
    addItem(project, 'mesh', 'Prop', { parent: rig.id });
    const stage = staged(project);
    const after = (poses) => {
      stage.shadowsStale = false;
      return { changed: stage.update(project.items, poses), shadows: stage.shadowsStale };
    };
    expect(after({ [camera.id]: storedValues(camera) })).toEqual({ changed: false, shadows: false });
    expect(after({ [camera.id]: storedValues(camera).with(0, 1) })).toEqual({ changed: true, shadows: false });
    expect(after({ [rig.id]: storedValues(rig).with(0, 1) })).toEqual({ changed: true, shadows: true });
  });

  it('frees what a removed item held', () => {
    const project = emptyProject();
    addItem(project, 'mesh', 'Prop');
    const stage = staged(project);
    const mesh = stage.scene.getObjectByProperty('isMesh', true);
    const freed = [];
    for (const part of ['geometry', 'material']) mesh[part].addEventListener('dispose', () => freed.push(part));
    stage.update({}, {});
    expect(freed).toEqual(['geometry', 'material']);
    expect(stage.scene.getObjectByProperty('isMesh', true)).toBeUndefined();
  });

  it('lets no more lights cast shadows than WebGL has textures for', () => {
    const project = emptyProject();
    for (let count = 0; count < 20; count++) addItem(project, 'light', `Lamp ${count}`);
    const lights = staged(project).scene.getObjectsByProperty('isLight', true);
    expect([lights.length, lights.filter((light) => light.castShadow).length]).toEqual([20, 8]);
  });
});
