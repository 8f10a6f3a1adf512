import { expect, test } from 'vitest';
import { TARGET } from '../../../../core/graph/graph.ts';
import { startBooth, tap } from '../../../support/booth.ts';
import { playedX, startRig, storedRows, TRAIT } from '../../../support/rig.ts';
import { closeTo } from '../../../support/studio.ts';

/** Records X = t² at 60 Hz, and types `lines` between two samples. */
async function recordAround(setUp, lines) {
  const rig = await startRig();
  await rig.type(setUp);
  rig.wand.send({ XYZ: [0, 0, 0] });
  await rig.run('RecordTake');
  for (let index = 1; index <= 130; index++) {
    rig.clock.advance(1 / 120);
    if (index === 50) await rig.type(lines);
    rig.clock.advance(1 / 120);
    rig.wand.send({ XYZ: [(index / 60) ** 2, 0, 0] });
  }
  return rig;
}

test.each(['', 'SetDeviceDelay Wand 0.1'])(
  'renaming in mid-take leaves no trace in the take, and solving again gives the same bits %s',
  async (setUp) => {
    const plain = await recordAround(setUp, 'GetStudio');
    const renamed = await recordAround(setUp, 'RenameDevice Wand Left\nRenameDevice Left "A cam"');
    expect(storedRows(renamed).length).toBeGreaterThan(110);
    expect(storedRows(renamed)).toEqual(storedRows(plain));
    expect(await renamed.takes()).toMatchObject([{ gaps: [] }]);
    await renamed.run('ResolveTake', TRAIT);
    expect(storedRows(renamed, 2)).toEqual(storedRows(plain));
  },
);

test('packets that are held up across a rename still get their true times', async () => {
  const { wand, clock, run, studio, takes } = await startRig();
  const start = clock.now();
  for (let index = 0; index <= 320; index++) {
    const stamp = index / 100;
    clock.advanceTo(start + (stamp > 1.5 && stamp < 2.2 ? 2.2 : stamp));
    wand.port().values[0] = stamp;
    wand.port().publish(clock.now(), stamp);
    if (index === 100) await run('RecordTake');
    if (index === 180) await run('RenameDevice', 'Wand', 'Left');
  }
  expect(await takes()).toMatchObject([{ gaps: [] }]);
  await run('SaveScene');
  for (const frame of [10, 20, 30, 40]) expect(await playedX(studio, frame)).toBeCloseTo(1 + frame / 30, 3);
});

test('wiring more of a renamed device leaves the graph with one name for it', async () => {
  const rig = await startRig();
  await rig.type(`RenameDevice Wand Left\nLinkTrack Left HPB ${TRAIT} Rotation`);
  const names = () =>
    Object.values(rig.engine.workspace.session.project.traits)[0].graph.nodes.flatMap(
      ({ options }) => options.Device ?? [],
    );
  expect(names()).toEqual(['Wand']);
  const node = await rig.run('AddNode', TRAIT, 'Device');
  await rig.run('SetNodeOption', TRAIT, node, 'Device', 'Left');
  await rig.run('Connect', TRAIT, node, 'XYZ', TARGET, 'Scale');
  expect(names()).toEqual(['Left', 'Left']);
  await rig.recordRamp();
  for (const row of storedRows(rig).slice(0, 115)) expect([row[1], row[7]]).toEqual(closeTo([row[0], row[0]], 4));
});

test('a locked trait, an undone edit and a reopened studio still find the device', async () => {
  const rig = await startRig();
  await rig.type(`LinkTrack Other XYZ ${TRAIT} Position\nRenameDevice Wand Left\nUndo\nSetTrait ${TRAIT} Lock on`);
  rig.wand.send({ XYZ: [3, 0, 0] });
  expect(await rig.x()).toBe(3);
  expect(await rig.run('ListDevices')).toMatchObject([{ name: 'Left', formerNames: ['Wand'] }]);

  const studio = await rig.reopen();
  (await studio.addDevice('Wand')).send({ XYZ: [5, 0, 0] });
  expect(await studio.run('ListDevices')).toMatchObject([{ name: 'Left' }]);
  expect((await studio.run('GetItem', 'Cam')).position[0]).toBe(5);
});

test('hardware that takes a name gets all that led to it', async () => {
  const rig = await startRig();
  const spare = await rig.addDevice('Spare');
  const follows = async () => {
    spare.send({ XYZ: [2, 0, 0] });
    rig.wand.send({ XYZ: [1, 0, 0] });
    const first = await rig.x();
    spare.send({ XYZ: [2, 0, 0] });
    expect(await rig.x()).toBe(first);
    return first === 1 ? 'wand' : 'spare';
  };
  await rig.type('RenameDevice Wand Left\nRenameDevice Spare Right');
  expect(await follows()).toBe('wand');
  await rig.type('RenameDevice Left Aside\nRenameDevice Right Left');
  expect(await rig.x()).toBe(2);
  await rig.type('RenameDevice Aside Right');
  expect(await follows()).toBe('spare');
  await expect(rig.type('RenameDevice Wand Again')).rejects.toThrow('no device named "Wand"');
});

test('new hardware gets a name that was given up, and the user is told', async () => {
  const rig = await startRig();
  await rig.type('RenameDevice Wand Left');
  const start = (host) => (host.addDevice({ key: 'device', name: 'Wand', tracks: [] }), { close: async () => {} });
  rig.engine.workspace.managerKinds.add({ kind: 'second', label: 'Second', normaliseAddress: () => '', start });
  await rig.run('AddManager', 'second');
  expect(await rig.run('ListDevices')).toMatchObject([{ name: 'Left', formerNames: [] }, { name: 'Wand' }]);
  expect(rig.engine.workspace.notices.unread).toMatchObject([{ text: expect.stringContaining('no longer "Left"') }]);
});

test('boards and the timecode source follow, and go back when other hardware takes the name', async () => {
  const { add, play, type, run, addDevice } = await startBooth();
  await addDevice('Spare');
  const latch = await add('Shift', 'press', undefined, { latch: true });
  await add('A', 'press', 'GoToFrame 1', {}, latch);
  await add('B', 'press', 'GetTracks Pad', { device: 'Pad' });
  await play(...tap('Shift'));
  const named = async () => {
    const [{ device, controls }] = await run('ListBoards');
    return [device, controls[2].device, (await run('GetTimecode')).source];
  };
  await type('TimecodeSource Pad\nRenameDevice Pad Desk');
  expect(await named()).toEqual(['Desk', 'Desk', 'Desk']);
  expect(await play(...tap('A'), ...tap('B'))).toEqual(['GoToFrame 1', 'GetTracks Pad']);
  expect((await run('ListBoards'))[0].controls[2].error).toBeNull();

  await expect(type('RenameDevice Desk Spare')).rejects.toThrow('already');
  await type('RenameDevice Spare Pad');
  expect(await named()).toEqual(['Pad', 'Pad', 'Pad']);
  expect(await play(...tap('B'))).toEqual([]);
});
