import { expect, test } from 'vitest';
import { startConsole } from '../../../support/movemeConsole.ts';
import { startRig, TRAIT } from '../../../support/rig.ts';
import { startStudio } from '../../../support/studio.ts';

test('two consoles keep their own devices, and names, switches and managers survive a restart', async () => {
  const consoles = [await startConsole(), await startConsole()];
  let studio = await startStudio();
  for (const ps3 of [...consoles, consoles[0]]) await studio.run('AddManager', 'MoveMe', ps3.address);
  await studio.type('EnableDevice ps3_gem0 on\nRenameDevice "PS3_Gem0 (2)" Left\nEnableDevice Left toggle');
  await expect(studio.type('RenameDevice PS3_Gem1 LEFT')).rejects.toThrow('already a device named "Left"');
  await Promise.all(consoles.map((ps3) => ps3.connected()));

  studio = await studio.reopen();
  const enabled = (await studio.run('ListDevices')).filter((device) => device.enabled);
  expect(enabled).toMatchObject([
    { name: 'PS3_Gem0', manager: `moveme@${consoles[0].address}` },
    { name: 'Left', manager: `moveme@${consoles[1].address}` },
  ]);
  for (const [index, ps3] of consoles.entries()) {
    await ps3.connected(2);
    await ps3.sendGem({ trigger: 100 + index });
    await expect.poll(() => studio.run('GetTracks', enabled[index].name)).toMatchObject({ TPressure: 100 + index });
  }

  await studio.run('EnableManager', enabled[0].manager, 'off');
  await studio.run('RemoveManager', enabled[1].manager);
  studio = await studio.reopen();
  expect(await studio.run('ListManagers')).toMatchObject([{ name: enabled[0].manager, enabled: false }]);
});

test('a disabled device delivers nothing: its pose holds and its buttons let go', async () => {
  const rig = await startRig();
  await rig.type(`LinkTrack Wand Button ${TRAIT} Scale`);
  rig.wand.send({ XYZ: [1, 2, 3], Button: 1 });
  await rig.type('EnableDevice Wand off');
  rig.wand.send({ XYZ: [9, 9, 9] });
  expect(await rig.run('GetItem', 'Cam')).toMatchObject({ position: [1, 2, 3], scale: [0, 0, 0] });
  expect(await rig.run('GetTracks', 'Wand')).toEqual({});
});

test('other hardware stands in by taking the name', async () => {
  const rig = await startRig();
  const spare = await rig.addDevice('Spare');
  spare.send({ XYZ: [4, 0, 0] });
  await rig.type('RenameDevice Wand Old\nRenameDevice Spare Wand');
  rig.wand.send({ XYZ: [9, 0, 0] });
  expect(await rig.x()).toBe(4);
});

test.each(['Later', 'LATER'])('a wire to the absent device %s works once it comes', async (typed) => {
  const rig = await startRig();
  await rig.type(`LinkTrack ${typed} XYZ ${TRAIT} Position`);
  (await rig.addDevice('Later')).send({ XYZ: [4, 0, 0] });
  expect(await rig.x()).toBe(4);
});
