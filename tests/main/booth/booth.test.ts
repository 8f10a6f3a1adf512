import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBooth, tap } from '../../support/booth.ts';

test('BindControl works at once, binds once, and is there after a restart', async () => {
  const { type, play, reopen } = await startBooth();
  await type('BindControl pad a PRESS "GoToFrame 7"\nBindControl pad a press "GoToFrame 7"');
  expect(await play(...tap('A'))).toEqual(['GoToFrame 7']);
  await expect(type('BindControl Pad Fadr press Pause')).rejects.toThrow('Did you mean "Fader"');
  await expect(type('BindControl Pad A press Pase')).rejects.toThrow('Did you mean "Pause"');
  const boards = await (await reopen()).run('ListBoards');
  expect(boards[1]).toMatchObject({ name: 'Controls', controls: [{ track: 'A', commands: ['GoToFrame 7'] }] });
});

test('actions run after the sample and in order, and a failure stays on its row', async () => {
  const { add, pad, play, rows, run, engine } = await startBooth();
  await add('A', 'press', ['SelectItem Prop', 'GoToFrame 9']);
  await add('A', 'press', ['AddNull One', 'AddNull Two']);
  await add('A', 'release', 'GoToFrame 3');
  pad.send({ A: 1 });
  pad.send({ A: 0 });
  expect(Object.keys(engine.workspace.session.project.items)).toEqual([]);
  expect(await play(0)).toEqual(['SelectItem Prop', 'AddNull One', 'AddNull Two', 'GoToFrame 3']);
  expect((await rows()).map(({ error }) => error)).toEqual([expect.stringContaining('"Prop"'), null, null]);
  await run('AddNull', 'Prop');
  await play({ A: 1 });
  expect((await rows())[0]).toMatchObject({ fired: 2, error: null });
});

test('a slow action does not hold up other controls', async () => {
  const { add, play } = await startBooth();
  await add('A', 'press', ['Wait 5', 'GoToFrame 1']);
  await add('B', 'press', 'GoToFrame 2');
  expect(await play(...tap('A'), ...tap('B'), 0.1)).toEqual(['Wait 5', 'GoToFrame 2']);
  expect(await play(5)).toEqual(['GoToFrame 1']);
});

test("a device's name stays one argument", async () => {
  const { add, play, run } = await startBooth();
  const name = 'My "pad" # $value';
  await run('RenameDevice', 'Pad', name);
  await run('SetBoardDevice', 'Board', name);
  await add('A', 'press', 'AddNull $device');
  await play({ A: 1 });
  expect(await run('ListItems')).toMatchObject([{ name }]);
});

test('what a control does is not in a take', async () => {
  const { add, play, type, run } = await startBooth();
  await type('AddNull Prop\nAddTrait Prop Motion\nLinkTrack Pad Cap ItemMotion:Prop Position');
  await add('A', 'press', ['Position 9 9 9 Prop', 'Rotation 45 0 0 Prop']);
  await add('B', 'press', 'RecordTake');
  await play({ Cap: [0.5, 0, 0] }, ...tap('B'), 0.5, ...tap('A'), 0.5, ...tap('B'));
  expect(await run('ListTakes', 'ItemMotion:Prop')).toMatchObject([{ seconds: expect.closeTo(1.1, 1) }]);
  await type('Rotation 0 0 0 Prop\nLive off\nPlayTakes on');
  await play({ Cap: [-1, 0, 0] });
  for (const frame of [5, 22]) {
    await run('GoToFrame', frame);
    expect(await run('GetItem', 'Prop')).toMatchObject({ position: [0.5, 0, 0], rotation: [0, 0, 0] });
  }
});

test('feedback marks the start and the stop, not each pass of a loop, with what the device has', async () => {
  const calls = [];
  const controls = { rumble: (strength) => calls.push(strength > 0), setLed: (on) => calls.push(`led ${on}`) };
  const { play, type, run } = await startBooth({ declaration: { controls } });
  await run('SetBoardFeedback', 'Board', { start: { led: true, color: [1, 0, 0] }, stop: { rumble: 0.2, led: false } });
  await type('AddNull Prop\nAddTrait Prop Motion\nLinkTrack Pad Cap ItemMotion:Prop Position');
  await type('LastFrame 10\nLoop on\nOneShot off\nRecord on\nPlayForward');
  await play(0.5, 0.5);
  expect(calls).toEqual(['led true']);
  await run('Pause');
  await play(0, 1);
  expect(calls).toEqual(['led true', true, 'led false', false]);
});

test('rows name conflicts and missing tracks', async () => {
  const { add, rows, type } = await startBooth();
  await add('A', 'press', 'Pause');
  await add('A', 'hold', 'NextFrame');
  await add('A', 'release', 'Pause');
  await add('Cap', 'threshold', 'Pause');
  await add('Pedal', 'press', 'Pause');
  await type('AddNull Prop\nAddTrait Prop Motion\nLinkTrack Pad Cap ItemMotion:Prop Position');
  expect((await rows()).map(({ conflicts, problem }) => problem ?? conflicts.join())).toEqual([
    'The same gesture fires "NextFrame" on the board "Board".',
    'The same gesture fires "Pause" on the board "Board".',
    '',
    'The graph of ItemMotion:Prop also reads Cap.',
    'Pad has no track named "Pedal".',
  ]);
});

test('controls move and go with their children', async () => {
  const { add, rows, run } = await startBooth();
  for (const track of ['A', 'B', 'Shift']) await add(track, 'press');
  const outline = async () => (await rows()).map(({ track, depth }) => '-'.repeat(depth) + track).join(' ');
  await run('MoveControl', 'Board', 1, 3);
  await run('MoveControl', 'Board', 3, 0, 0);
  expect(await outline()).toBe('Shift -A B');
  await expect(run('MoveControl', 'Board', 3, 1)).rejects.toThrow('nested in itself');
  await run('RemoveControl', 'Board', 3);
  expect(await outline()).toBe('B');
});

test.each([
  ['ExportBoard Board', 'ImportBoard'],
  ['ExportSettings', 'ImportSettings'],
])('after %s and %s, risky controls wait to be confirmed', async (exporting, importing) => {
  const { add, play, rows, run, type, folder } = await startBooth();
  const path = join(folder, 'board.json');
  await add('A', 'press', 'GoToFrame 1');
  await add('A', 'press', ['Pause', 'addnull Prop']);
  for (const line of ['Export out.chan', 'AddManager intersense 127.0.0.1:5001', 'ConfirmBoard Board']) {
    await add('B', 'press', line);
  }
  await add('B', 'press', undefined, { script: '1' });
  await type(`${exporting} "${path}"\nRemoveBoard Board`);
  writeFileSync(path, `\uFEFF${readFileSync(path, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
  await run(importing, path);
  await run('EditControl', 'Board', 2, { name: 'Renamed' });
  expect((await rows()).map(({ unconfirmed }) => unconfirmed)).toEqual([false, true, true, true, true, true]);
  expect(await play(...tap('A'))).toEqual(['GoToFrame 1']);
  await run('ConfirmBoard', 'Board', 2);
  expect(await play(...tap('A'))).toEqual(['GoToFrame 1', 'Pause', 'addnull Prop']);
});

test('a board from elsewhere may choose and rate takes at once, but not change or delete them', async () => {
  const { add, rows, run, type, folder } = await startBooth();
  const path = join(folder, 'board.json');
  const harmless = ['NextPass', 'PreviousPass', 'ChoosePass 1', 'RatePass 5', 'NextTake', 'RateTake 5'];
  const others = ['DeletePass 1', 'LockPass 1 off', 'SlatePass 1 2 B', 'UpdatePassLenses', 'BakePass'];
  for (const line of [...harmless, ...others]) await add('A', 'press', line);
  await type(`ExportBoard Board "${path}"\nRemoveBoard Board`);
  await run('ImportBoard', path);
  expect((await rows()).filter(({ unconfirmed }) => unconfirmed).flatMap(({ commands }) => commands)).toEqual(others);
});

const file = (controls, version = 1) =>
  JSON.stringify({ format: 'backlot-board', version, board: { name: 'B', controls } });
const chain = (length) => Array.from({ length }, (_, index) => ({ id: index + 1, parent: index || null }));

test.each([
  ['not JSON', '{'],
  ['not a control board', '[]'],
  ['newer release', file([], 2)],
  ['board.controls.0.condition', file([{ id: 1, condition: 'shake' }])],
  ['after its parent', file([{ id: 1, parent: 1 }])],
  ['at most 8 deep', file(chain(9))],
  ['500', file(chain(501))],
])('an import is refused: %s', async (message, text) => {
  const { run, folder } = await startBooth();
  writeFileSync(join(folder, 'bad.json'), text);
  await expect(run('ImportBoard', join(folder, 'bad.json'))).rejects.toThrow(message);
  expect(await run('ListBoards')).toHaveLength(1);
});

test("a script gets the track's value", async () => {
  const { add, pad, run } = await startBooth();
  await add('Fader', 'threshold', undefined, { script: 'throw new Error(`got ${value * 4}`)' });
  pad.send({ Fader: 0.75 });
  const error = async () => (await run('ListBoards'))[0].controls[0].error;
  await expect.poll(error, { timeout: 20_000 }).toContain('got 3');
});

test('a script cannot widen its access by binding or confirming a control', async () => {
  const { run } = await startBooth();
  await run('RunScriptText', 'run("EnableBoard Board off")');
  for (const code of ['run("BindControl Pad A press Pause")', 'run("ConfirmBoard Board")']) {
    await expect(run('RunScriptText', code)).rejects.toThrow('Scripts may not use');
  }
  expect(await run('ListBoards')).toMatchObject([{ name: 'Board', enabled: false }]);
}, 30_000);
