import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { callStudio, startCli } from '../../support/cli.ts';
import { startStudio } from '../../support/studio.ts';
import { declaring, scalarNode, withPlugins } from './support.ts';

const start = (parts) => startStudio({ folder: withPlugins({ 'test.js': declaring(parts) }) });
const manager = (kind, body) => `{ kind: '${kind}', label: 'Test', start(host) { ${body} } }`;

test.each([
  [
    'its step',
    '() => ({ inputs, outputs }) => { outputs[0] = inputs[0]; if (inputs[0] > 0.5) throw Error("ouch"); }',
    0.5,
  ],
  ['build', '() => { throw Error("ouch"); }', 0],
])('a node that throws in %s is marked and holds, and other traits get every sample', async (_, build, held) => {
  const studio = await start(`nodes: [${scalarNode('Shaky', build)}]`);
  const wand = await studio.addDevice('Wand');
  const shaky = await studio.type('AddNull A\nAddTrait A Motion');
  const node = await studio.run('AddNode', shaky, 'Shaky');
  await studio.run('ConnectTrack', shaky, 'Wand', 'Fader', node, 'In');
  await studio.run('Connect', shaky, node, 'Out', 'Target', 'Position');
  await studio.run('LinkTrack', 'Wand', 'XYZ', await studio.type('AddNull B\nAddTrait B Motion'), 'Position');

  for (const value of [0.25, 0.5, 0.75, 1]) {
    studio.clock.advance(0.01);
    wand.send({ Fader: value, XYZ: [value, 0, 0] });
    expect((await studio.run('GetItem', 'B')).position[0]).toBe(value);
  }
  expect((await studio.run('GetItem', 'A')).position[0]).toBe(held);
  const { session, notices } = studio.engine.workspace;
  expect(session.studio.runners.ordered.flatMap(({ graph }) => graph.faults())).toEqual([node]);
  expect(notices.unread).toMatchObject([{ text: 'The plug-in Test has a fault. Its node Shaky failed: ouch' }]);
});

test.each([
  ['throw Error("ouch");', /ouch/],
  ['return host.every(0.1, () => { throw Error("ouch"); });', /ouch/],
  ['host.every(0.1, async () => { throw Error("ouch"); }); return () => { throw Error("again"); };', /ouch/],
  ['host.addDevice({ key: "k", name: "D" });', /malformed at tracks/],
  ['host.addDevice({ key: "k", name: "D", tracks: [] }).publish([1]);', /0 numbers, not 1/],
  ['', /must return a function/],
])('a manager fails by itself: %s', async (body, advice) => {
  const studio = await start(`managers: [${manager('shaky', body)}]`);
  await studio.run('AddManager', 'shaky');
  studio.clock.advance(1);
  await expect
    .poll(() => studio.run('ListManagers'))
    .toMatchObject([{ status: 'failed', advice: expect.stringMatching(advice) }]);
});

test("a served studio outlives errors in a driver's own socket and promises", async () => {
  const listener = `const socket = process.getBuiltinModule('node:dgram').createSocket('udp4');
    socket.on('message', () => { throw Error('bad packet'); });
    socket.bind(0, '127.0.0.1', () => socket.send('x', socket.address().port, '127.0.0.1'));
    return () => socket.close();`;
  const promiser = `Promise.reject(Error('bad promise')); return () => {};`;
  const cwd = withPlugins({ 'test.js': declaring(`managers: [${manager('a', listener)}, ${manager('b', promiser)}]`) });
  const served = await startCli(['--config-dir', 'config', 'serve', 'a.backlot'], { cwd });
  onTestFinished(served.kill);
  for (const kind of ['a', 'b']) await callStudio(served.firstLine, 'AddManager', kind);
  await expect
    .poll(async () => (await callStudio(served.firstLine, 'ListManagers')).slice(-2), { timeout: 20_000 })
    .toMatchObject([{ advice: 'bad packet' }, { advice: 'bad promise' }]);
  expect((await served.stop()).code).toBe(0);
});

test('an exporter that gives no data writes no file', async () => {
  const studio = await start(`exporters: [{ label: 'X', extensions: ['x'], write: () => ({}) }]`);
  const path = join(studio.folder, 'a.x');
  await studio.run('AddNull', 'A');
  await expect(studio.run('Export', path, 'A')).rejects.toThrow(/".x" failed: Its result is malformed at data/);
  expect(existsSync(path)).toBe(false);
});
