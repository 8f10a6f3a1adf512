import { expect, test } from 'vitest';
import { closeTo, startStudio } from '../../support/studio.ts';

const CAM = 'ItemMotion:Cam';

/** A camera under a moved and turned null, aimed by its graph at a prop that a device moves. The reader is added first. */
async function aimedCamera() {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  await studio.type(`AddNull Base\nPosition 0 0 -4\nRotation 90 0 0\nAddCamera Cam\nParentItem Base\nAddNull Prop
    AddTrait Cam Motion\nAddTrait Prop Motion\nLinkTrack Hand XYZ ItemMotion:Prop Position
    AddNode ${CAM} ItemInfo\nSetNodeOption ${CAM} ItemInfo1 Item Prop\nAddNode ${CAM} WorldToLocal\nAddNode ${CAM} LookAt
    Connect ${CAM} ItemInfo1 Position WorldToLocal1 Position\nConnect ${CAM} WorldToLocal1 Position LookAt1 To
    Connect ${CAM} LookAt1 HPB Target Rotation`);
  return { studio, hand };
}

test('a trait that reads another item sees the same sample, not the one before', async () => {
  const { studio, hand } = await aimedCamera();
  hand.send({ XYZ: [4, 0, 0] });
  expect(await studio.run('GetItem', 'Cam')).toMatchObject({
    rotation: closeTo([-45, 0, 0]),
    world: { rotation: closeTo([45, 0, 0]) },
  });
});

test('traits cannot be made to read each other, and a removed item marks its node', async () => {
  const { studio, hand } = await aimedCamera();
  await studio.type('AddNode ItemMotion:Prop LocalToWorld\nSetNodeOption ItemMotion:Prop LocalToWorld1 Item Cam');
  await expect(studio.type('Connect ItemMotion:Prop LocalToWorld1 Position Target Position')).rejects.toThrow(
    `That would close a loop: ${CAM} reads ItemMotion:Prop reads ${CAM}.`,
  );
  hand.send({ XYZ: [4, 0, 0] });
  await studio.type('RemoveItem Prop');
  studio.clock.advance(0.1);
  expect(studio.engine.workspace.session.studio.runners.ordered[0].graph.faults()).toEqual(['ItemInfo1']);
  expect((await studio.run('GetItem', 'Cam')).rotation).toEqual(closeTo([-45, 0, 0]));
});

test('Recentre takes a rig home, and editing its graph while live does not move it', async () => {
  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  hand.send({ XYZ: [1, 2, 3] });
  await studio.type(`AddCamera Cam\nAddTrait Cam Motion\nAddNode ${CAM} CameraRig\nAddNode ${CAM} Device
    SetNodeOption ${CAM} Device1 Device Hand\nConnect ${CAM} Device1 XYZ CameraRig1 Position
    Connect ${CAM} CameraRig1 Position Target Position\nRecentre\nSetNodeInput ${CAM} CameraRig1 "Move scale" 3`);
  expect((await studio.run('GetItem', 'Cam')).position).toEqual([0, 0, 0]);
  hand.send({ XYZ: [2, 2, 3] });
  expect((await studio.run('GetItem', 'Cam')).position).toEqual([3, 0, 0]);
});

test('a graph that works in increments goes on from where it was frozen', async () => {
  const studio = await startStudio();
  await studio.type(`AddCamera Cam\nAddTrait Cam Motion\nAddNode ${CAM} StudioTrait\nAddNode ${CAM} Fly
    SetNodeInput ${CAM} Fly1 Velocity 1 0 0\nConnect ${CAM} StudioTrait1 Position Fly1 Position
    Connect ${CAM} Fly1 Position Target Position`);
  for (const setting of ['on', 'off', 'off']) {
    studio.clock.advance(1);
    await studio.run('SetTrait', CAM, 'freeze', setting);
  }
  expect((await studio.run('GetItem', 'Cam')).position).toEqual(closeTo([2, 0, 0]));
});
