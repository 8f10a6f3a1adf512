import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { playedX, startRig, TRAIT } from '../../support/rig.ts';
import { closeTo, startStudio } from '../../support/studio.ts';

test('a saved graph is applied with another device, in one step, and keeps takes', async () => {
  const rig = await startRig();
  await rig.recordRamp();
  await rig.run('SaveGraphPreset', TRAIT, 'Mine é', 'Steady');
  expect((await rig.run('ListPresets')).at(-1)).toMatchObject({ name: 'Mine é', description: 'Steady', error: null });
  const other = await rig.addDevice('Other');
  const before = rig.engine.workspace.session.project;
  expect(await rig.run('ApplyPreset', 'mine É', 'Cam', 'other')).toEqual([TRAIT]);
  other.send({ XYZ: [7, 0, 0] });
  expect(await rig.type('PlayTakes off\nGetItem Cam')).toMatchObject({ position: closeTo([7, 0, 0]) });
  expect(await playedX(rig, 30)).toBeCloseTo(1);
  await rig.run('Undo');
  expect(rig.engine.workspace.session.project.traits).toEqual(before.traits);

  await expect(rig.run('SaveGraphPreset', TRAIT, 'MINE É')).rejects.toThrow('already a preset');
  await expect(rig.run('SaveGraphPreset', TRAIT, '../out')).rejects.toThrow('must suit a file');
  await expect(rig.run('ApplyPreset', 'Trigger Zoom', 'Cam', 'Wand')).rejects.toThrow('needs: Move, TPressure');
  await expect(rig.run('DeletePreset', 'Spot Cone')).rejects.toThrow('built-in');
  await rig.run('DeletePreset', 'Mine é');
  expect(await rig.run('ListPresets')).toHaveLength(9);
});

test('a character over two items keeps its references in another project', async () => {
  const rig = await startRig();
  const path = join(rig.folder, 'pair.json');
  await rig.type(`AddNull Shadow\nAddTrait Shadow Motion\nAddNode ItemMotion:Shadow StudioTrait
    SetNodeOption ItemMotion:Shadow StudioTrait1 Trait ${TRAIT}
    Connect ItemMotion:Shadow StudioTrait1 Position Target Position\nAddCharacter Pair ${TRAIT} ItemMotion:Shadow`);
  await rig.run('SaveCharacterPreset', 'Pair', path);
  await rig.run('SaveGraphPreset', 'ItemMotion:Shadow', join(rig.folder, 'follow.json'));

  const studio = await startStudio();
  const hand = await studio.addDevice('Hand');
  await studio.run('AddCamera', 'Eye');
  await expect(studio.run('ApplyPreset', join(rig.folder, 'follow.json'), 'Eye')).rejects.toThrow(`"${TRAIT}"`);
  expect(await studio.run('ApplyPreset', path, 'Eye')).toEqual(['ItemMotion:Eye', 'ItemMotion:Shadow']);
  hand.send({ XYZ: [1, 2, 3] });
  expect((await studio.run('GetItem', 'Shadow')).position).toEqual([1, 2, 3]);
  expect((await studio.run('ListTraits')).map((trait) => trait.character)).toEqual(['Pair', 'Pair']);
});

test('broken files are listed with their errors, and UTF-16 is read', async () => {
  const rig = await startRig();
  const path = await rig.run('SaveGraphPreset', TRAIT, 'Mine');
  const text = readFileSync(path, 'utf8');
  const errorOf = async (content) => {
    writeFileSync(path, content);
    return (await rig.run('ListPresets')).at(-1).error;
  };
  const withWire = (wire) => {
    const preset = JSON.parse(text);
    preset.traits[0].graph.wires.push(wire);
    return JSON.stringify(preset);
  };
  expect(await errorOf(Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'))).toBeNull();
  expect(await errorOf(text.slice(0, 90))).toMatch('not valid JSON');
  expect(await errorOf('null')).toMatch('not a Backlot preset');
  expect(await errorOf(text.replace('"CameraRig"', '"Crane"'))).toMatch('"Crane"');
  expect(await errorOf(withWire({ from: 'Gone', output: 'X', to: 'Target', input: 'Scale' }))).toMatch('loose end');
  expect(await errorOf(withWire({ from: 'CameraRig1', output: 'Position', to: 'CameraRig1', input: 'Home' }))).toMatch(
    'loop',
  );
  expect(await errorOf(text.replace('"version": 1', '"version": 2'))).toMatch(/Mine\.json comes from a newer release/);
  await expect(rig.run('ApplyPreset', 'Mine', 'Cam')).rejects.toThrow('newer release');
});
