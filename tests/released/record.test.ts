import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.ts';
import { checkRecord, extendRecord } from './record.ts';

const RELEASED = 'Wait: exists\nWait > argument 1: accepts number 0..10\n';
const WIDER = ['Wait > argument 1: accepts number 0..20', 'Wait: exists'];

function releasedFolder() {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'commands.txt'), RELEASED);
  return folder;
}

const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

test('recording adds lines and areas, and keeps the lines that they outgrow', () => {
  const folder = releasedFolder();
  const present = { commands: [...WIDER, 'Add: exists'], nodes: ['Mix: exists'] };
  expect(checkRecord(folder, present).added).toHaveLength(3);
  extendRecord(folder, present);
  expect(contents(folder)).toEqual([
    ['commands.txt', `Add: exists\n${RELEASED}${WIDER[0]}\n`],
    ['nodes.txt', 'Mix: exists\n'],
  ]);
  expect(checkRecord(folder, present)).toEqual({ broken: [], added: [] });
});

test.each([
  ['a new required argument', { commands: [...WIDER, 'Wait > argument 2: required unit (text)'] }],
  ['an area that is no longer described', { nodes: ['Mix: exists'] }],
])('with %s nothing is recorded', (_, present) => {
  const folder = releasedFolder();
  expect(extendRecord(folder, present).broken).not.toEqual([]);
  expect(contents(folder)).toEqual([['commands.txt', RELEASED]]);
});
