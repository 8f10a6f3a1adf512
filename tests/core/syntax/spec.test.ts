import { expect, test } from 'vitest';
import { builtInCommands } from '../../../main/commands/builtIn.ts';

const commands = builtInCommands();

test.each([
  ['position', ['-1.5', '+.5', '1e2'], [-1.5, 0.5, 100, undefined]],
  ['LIVE', [' ON '], ['on']],
  ['Live', [false], ['off']],
  ['AddLight', ['SPOT', 7], ['spot', '7']],
  ['GetItem', [null], [undefined]],
  ['SelectItem', [' a ', 'b'], [['a', 'b']]],
  ['SetViewState', ['k', '{"a":[1]}'], ['k', { a: [1] }]],
])('%s takes %j', (name, args, values) => expect(commands.prepare(name, args).values).toEqual(values));

test.each([
  ['Position', [1, 2], 'Position needs z. Usage: Position x y z [item]'],
  ['Position', [1, '', 3], 'y must be a number'],
  ['Position', ['1,5', 2, 3], 'x must be a number'],
  ['Position', [1, 2, '1e999'], 'z must be a number'],
  ['FirstFrame', [1.5], 'frame must be a whole number'],
  ['Live', ['maybe'], 'must be on, off or toggle, not "maybe"'],
  ['AddNull', ['eye', 'origin'], 'Put quotes around a name with spaces'],
  ['AddNull', ['x'.repeat(201)], 'a name of 1 to 200 characters'],
  ['Export', ['a\0.chan'], 'the path of a file'],
  ['AddCamra', [], 'Did you mean "AddCamera"?'],
  ['constructor', [], 'There is no command named "constructor"'],
])('%s refuses bad arguments (%#)', (name, args, message) => {
  expect(() => commands.prepare(name, args)).toThrow(message);
});
