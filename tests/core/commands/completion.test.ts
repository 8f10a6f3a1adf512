import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete, withCandidate } from '../../../core/commands/completion.ts';
import { withoutSecrets } from '../../../core/commands/secrets.ts';
import { demoProject } from '../../../core/project/demo.ts';
import { splitCommandLine } from '../../../core/syntax/line.ts';
import { builtInCommands } from '../../../main/commands/builtIn.ts';

const known = {
  commands: builtInCommands().describe(),
  project: demoProject(),
  devices: [
    { name: 'Left hand', tracks: [{ name: 'XYZ' }, { name: 'Trigger' }] },
    { name: 'Pad', tracks: [{ name: 'Stick' }] },
  ],
  managers: [{ name: 'HID' }],
};

test.each([
  ['', []],
  ['gotof', ['GoToFrame']],
  ['  fstop', ['LensFStop']],
  ['selectbyname "key l', ['Key light']],
  ['SelectItem Camera key', ['Key light']],
  ['Recentre motion:c', ['ItemMotion:Camera']],
  ['EnableDevice ', ['Left hand', 'Pad']],
  ['EnableDevice Pad o', ['on', 'off', 'toggle']],
  ['EnableDevice Pad on ', []],
  ['ZeroTrack "left hand" ', ['XYZ', 'Trigger']],
  ['ConnectTrack ItemMotion:Camera Pad ', ['Stick']],
  ['RemoveManager ', ['HID']],
  ['AddLight sp', ['spot']],
  ['SelectItem # ', []],
  ['Nonsense ', []],
])('completes %j', (line, candidates) => {
  expect(complete(line, known).candidates).toEqual(candidates);
});

test('a candidate replaces the whole word and keeps the rest', () => {
  expect(withCandidate('SelectItem keyl Floor', 11, 'Key light')).toEqual({
    line: 'SelectItem "Key light" Floor',
    caret: 23,
  });
});

test('any completed name is read back as it is', () => {
  fc.assert(
    fc.property(fc.string(), (name) => {
      expect(splitCommandLine(withCandidate('SelectItem "x', 11, name).line)).toEqual(['SelectItem', name]);
    }),
  );
});

test('only the values of secret settings are left out', () => {
  const settings = [{ name: 'token', secret: true }, { name: 'port' }];
  expect(withoutSecrets('setsetting a Token "x y"\nSetSetting a port 1', settings)).toBe(
    'setsetting a Token\nSetSetting a port 1',
  );
});
