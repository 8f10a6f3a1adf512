import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LOOK_SECONDS } from '../../../main/interchange/following/poller.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

/** A glTF of triangles, each `[name, height, x]`. */
function triangles(...all) {
  const floats = Float32Array.from(all.flatMap(([, height]) => [0, 0, 0, 1, 0, 0, 0, height, 0]));
  const uri = `data:application/octet-stream;base64,${Buffer.from(floats.buffer).toString('base64')}`;
  return JSON.stringify({
    asset: { version: '2.0' },
    buffers: [{ uri, byteLength: floats.byteLength }],
    bufferViews: [{ buffer: 0, byteLength: floats.byteLength }],
    accessors: all.map((_, at) => ({
      bufferView: 0,
      byteOffset: 36 * at,
      componentType: 5126,
      count: 3,
      type: 'VEC3',
    })),
    meshes: all.map((_, at) => ({ primitives: [{ attributes: { POSITION: at } }] })),
    nodes: all.map(([name, , x], mesh) => ({ name, mesh, translation: [x, 0, 0] })),
    scenes: [{ nodes: all.map((_, at) => at) }],
  });
}

/** Lets what follows files look often enough to see a change and see it stand. */
async function look({ clock }, follower) {
  for (let round = 0; round < 2; round++) {
    clock.advance(LOOK_SECONDS);
    await follower.settled();
  }
}

test('a linked file is followed, after the take, keeping what the user did; a bad one changes nothing', async () => {
  const studio = await startStudio();
  const { run, type, engine } = studio;
  const { links, notices } = engine.workspace;
  const path = join(studio.folder, 'set.gltf');
  writeFileSync(path, triangles(['Wall', 1, 0], ['Door', 1, 5], ['Lamp', 1, 6], ['Rug', 1, 7], ['Vase', 1, 8]));
  await run('ImportLinked', path);
  const hand = await studio.addDevice('Hand');
  hand.send({ XYZ: [-3, 0, 0] });
  await type(`Rename Gate Door\nAddNull Hinge\nParentItem Hinge Gate\nRemoveItem Rug\nAddTrait Vase Motion
    LinkTrack Hand XYZ ItemMotion:Vase Position\nStandIn box Wall\nRecordTake`);

  writeFileSync(path, triangles(['Wall', 3, 1], ['Door', 2.25, 50], ['Rug', 1, 7], ['Roof', 1, 9]));
  const { items } = engine.workspace.session.project;
  await look(studio, links);
  expect(engine.workspace.session.project.items).toBe(items);
  await run('Pause');
  await look(studio, links);
  expect(notices.unread.splice(0)).toEqual([
    { level: 'info', text: expect.stringMatching(/was reloaded.*no longer has "Vase"/) },
  ]);
  const listed = async () =>
    (await run('ListItems')).map(({ name, parent }) => (parent ? `${parent}/${name}` : name)).join(' ');
  expect(await listed()).toBe('Wall Hinge/Gate Vase Hinge Roof');
  expect(await run('GetBounds', 'Gate')).toMatchObject({ min: closeTo([5, 0, 0]), max: closeTo([6, 2.25, 0]) });
  expect((await run('GetItem', 'Wall')).position).toEqual([1, 0, 0]);
  expect(await run('ListTakes', 'ItemMotion:Vase')).toHaveLength(1);
  const wall = (all) => Object.values(all).find(({ name }) => name === 'Wall');
  const reloaded = engine.workspace.session.project.items;
  expect(wall(reloaded).standIn).toEqual({
    kind: 'box',
    part: 0,
    asset: expect.not.stringContaining(wall(items).standIn.asset),
  });

  writeFileSync(path, '{"asset":');
  await look(studio, links);
  await look(studio, links);
  expect(notices.unread.splice(0)).toEqual([
    { level: 'warning', text: expect.stringMatching(/neither GLB nor JSON.*keeps what it had/) },
  ]);
  expect(engine.workspace.session.project.items).toBe(reloaded);

  await run('Undo');
  await look(studio, links);
  expect(await listed()).toBe('Wall Hinge/Gate Lamp Vase Hinge');
  await run('Unlink', path);
  expect(await run('ListLinks')).toEqual([]);
}, 90_000);

test('an export repeats when another take is recorded or chosen, until it is stopped', async () => {
  const studio = await startStudio();
  const { run, type } = studio;
  const { repeatedExport } = studio.engine.workspace;
  const hand = await studio.addDevice('Hand');
  await type('AddCamera Cam\nLastFrame 3\nAddTrait Cam Motion\nLinkTrack Hand XYZ ItemMotion:Cam Position');
  async function record(x) {
    hand.send({ XYZ: [x, 0, 0] });
    await run('RecordTake');
    hand.perform(0.2, 60, () => ({}));
  }
  const path = join(studio.folder, 'cam.csv');
  const written = async () => (
    await look(studio, repeatedExport),
    Number(readFileSync(path, 'utf8').split('\n')[1].split(',')[2])
  );
  await record(1);
  await run('RepeatExport', path);
  await record(2);
  expect([await written(), await run('GetRepeatExport')]).toEqual([2, path]);
  await run('ChoosePass', 1);
  expect(await written()).toBe(1);
  await type('StopRepeatExport\nChoosePass 2');
  expect(await written()).toBe(1);
}, 60_000);
