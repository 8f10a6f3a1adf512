import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasSharedData, scratchFolder, sharedData } from '../../../support/files.ts';
import { importedHere } from '../../../support/models.ts';
import { startStudio } from '../../../support/studio.ts';
import { chunk, form, saved, text, uLayer } from '../lightwave/support.ts';

/** Written by Python's codecs, a character for each byte. */
const NAMES = {
  センター: '\x83\x5a\x83\x93\x83\x5e\x81\x5b',
  立方体: '\xc1\xa2\xb7\xbd\xcc\xe5',
  Камера: '\xca\xe0\xec\xe5\xf0\xe0',
};
const bytes = (latin) => Buffer.from(latin, 'latin1');
const obj = (name) =>
  bytes(`mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\no ${name}\nusemtl ${name}\nf 1 2 3\no B\nf 1 2 3\n`);
const objFiles = (name) => saved({ 'a.obj': obj(name), 'a.mtl': bytes(`newmtl ${name}\nKd 1 0 0\n`) });

test.each([
  ['センター', 'Shift-JIS'],
  ['立方体', 'GBK'],
  ['Камера', 'Windows-1251'],
  ...['Décor', 'Größe', 'élève', 'Ação', 'Ø 90°'].map((name) => [name, 'Windows-1252']),
])('%s is found to be %s, in a file and the one that it refers to', async (name, encoding) => {
  const { items, notes } = await importedHere(objFiles(NAMES[name] ?? name));
  expect(items[1].name).toBe(name);
  expect(notes).toEqual([expect.stringMatching(`${encoding} .* was assumed`)]);
});

test.skipIf(!hasSharedData)("a BVH file's joint in Shift-JIS keeps its name", async () => {
  const { items } = await importedHere(sharedData('cases/takes/shift-jis-joint.bvh'));
  expect(items[1].name).toBe('センター');
});

test('all the names of a binary file decide, and not the first alone', async () => {
  const layers = ['\xe8', NAMES.Камера].map((name, at) => uLayer(at, 'x'.repeat(name.length), [0, 0, 0]));
  const file = form('LWO2', chunk('TAGS', text('Red')), ...layers).toString('latin1');
  const path = saved({ 'a.lwo': bytes(file.replace('xxxxxx', NAMES.Камера).replace('x', '\xe8')) });
  expect((await importedHere(path)).items.map(({ name }) => name)).toEqual(['a:и', 'a:Камера']);
});

test('the user names the encoding in any usual spelling, for text and for binary FBX', async () => {
  const studio = await startStudio();
  const path = join(scratchFolder(), 'a.fbx');
  await studio.run('AddCamera', 'Qwerty');
  await studio.run('Export', path);
  const fbx = saved({ 'b.fbx': bytes(readFileSync(path, 'latin1').replaceAll('Qwerty', '\xca\xdc\xec\xe5\xf1\xe1')) });
  const { items, notes } = await studio.run('Import', fbx, 'auto', 'auto', 'cp1253');
  expect([items.map(({ name }) => name), notes.join()]).toEqual([['Κάμερα'], expect.not.stringContaining('assumed')]);
  expect((await importedHere(objFiles('St\xf9l'), { encoding: 'Windows-1250' })).items[1].name).toBe('Stůl');
  await expect(studio.run('LoadObject', fbx, 'auto', 'auto', 'morse')).rejects.toThrow('Shift-JIS');
});
