import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { callStudio, runCli, startCli } from '../../support/cli.ts';
import { scratchFolder } from '../../support/files.ts';
import { startConsole } from '../../support/movemeConsole.ts';
import { storedRows, TRAIT } from '../../support/rig.ts';
import { startStudio } from '../../support/studio.ts';

function terminal() {
  const folder = scratchFolder();
  const config = ['--config-dir', join(folder, 'settings')];
  const start = async (...args) => {
    const child = await startCli([...args, ...config], { cwd: folder });
    onTestFinished(child.kill);
    return { ...child, call: (...command) => callStudio(child.firstLine, ...command) };
  };
  return { folder, start, backlot: (args, cwd = folder) => runCli([...args, ...config], { cwd }) };
}

const failure = (cause) => ({ code: 1, stdout: '', stderr: expect.stringMatching(`^backlot: .*${cause}.*\\n$`) });

test.each(['serve', 'send', 'run', 'simulate', 'export'])('%s has --help', async (name) => {
  expect(await runCli([name, '--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining(`backlot ${name}`) });
});

test.each([
  ['serve --port 70000', 'A port is a whole number'],
  ['serve nowhere/a.backlot', 'nowhere does not exist'],
  ['send GetStudio', 'No studio is running'],
  ['run absent.txt', 'absent.txt: it does not exist'],
  ['simulate movme', 'Did you mean "moveme"'],
  ['export absent.backlot a.chan', 'absent.backlot: it does not exist'],
  ['export a.backlot a.doc', 'The formats are .*chan'],
  ['export a.backlot', 'missing required argument'],
])('%s fails in one line', async (line, cause) => {
  expect(await terminal().backlot(line.split(' '))).toEqual(failure(cause));
});

test('serve, simulate, send and export work together', async () => {
  const { folder, start, backlot } = terminal();
  const [studio, simulator] = [await start('serve', 'a.backlot'), await start('simulate', 'moveme', '--port', '0')];
  expect(studio.firstLine).toEqual({
    url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
    token: expect.any(String),
  });
  await studio.call('AddManager', 'moveme', simulator.firstLine.address);
  await studio.call('EnableDevice', 'PS3_Gem0', 'on');
  await expect.poll(() => studio.call('GetTracks', 'PS3_Gem0')).toHaveProperty('XYZ');

  expect(await backlot(['send', 'addcamera "Cam é"'])).toEqual({ code: 0, stdout: '"Cam é"\n', stderr: '' });
  expect(await backlot(['send', 'Position', '-1', '-.5', '-2e1', 'Cam é'])).toMatchObject({ code: 0 });
  expect(await backlot(['send', 'GetItem', 'Nobody'])).toEqual(failure('no item named "Nobody"'));
  mkdirSync(join(folder, 'shots'));
  await backlot(['send', 'Export', 'sent.chan'], join(folder, 'shots'));
  expect(await backlot(['export', 'a.backlot', 'direct.chan', '--item', 'cam é'])).toMatchObject({ code: 0 });
  for (const name of ['shots/sent.chan', 'direct.chan']) {
    expect(readFileSync(join(folder, name), 'utf8')).toMatch(/^0\t-1.000000\t-0.500000\t20.000000\t/);
  }
});

test('a project or a port that another studio holds is refused', async () => {
  const { folder, start, backlot } = terminal();
  const studio = await start('serve', 'a.backlot');
  const bytes = readFileSync(join(folder, 'a.backlot'));
  expect(await backlot(['serve', 'a.backlot'])).toEqual(failure('is open in another studio'));
  expect(readFileSync(join(folder, 'a.backlot')).equals(bytes)).toBe(true);
  expect(await backlot(['serve', 'b.backlot', '--port', new URL(studio.firstLine.url).port])).toEqual(
    failure('in use'),
  );
  expect(await studio.call('AddNull', 'A')).toBe('A');
});

const SCRIPT = '# A set\nAddNull "Café 1"\n\nListItems';

test.each([
  ['UTF-8 with a mark and CRLF', Buffer.from(`\uFEFF${SCRIPT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 with a mark', Buffer.from(`\uFEFF${SCRIPT}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(SCRIPT, 'utf16le').swap16()],
  ['Windows-1252 with CR', Buffer.from(SCRIPT.replaceAll('\n', '\r'), 'latin1')],
])('run reads %s', async (_, bytes) => {
  const { folder, backlot } = terminal();
  writeFileSync(join(folder, 'set.txt'), bytes);
  const stdout = '"Café 1"\n[{"name":"Café 1","type":"null","parent":null}]\n';
  expect(await backlot(['run', 'set.txt'])).toEqual({ code: 0, stdout, stderr: '' });
});

test('run checks the whole file first and names the line', async () => {
  const { folder, backlot } = terminal();
  writeFileSync(join(folder, 'set.txt'), 'AddNull A\r\n\r\nPosition 1 2');
  expect(await backlot(['run', 'set.txt'])).toEqual(failure('set.txt, line 3: Position needs z'));
});

/** Serves a project and records 50 packets, whose X counts up in metres, into a take that stays open. */
async function midTake() {
  const { folder, start } = terminal();
  const ps3 = await startConsole();
  const studio = await start('serve', 'test.backlot');
  await studio.call('AddManager', 'moveme', ps3.address);
  await studio.call('EnableDevice', 'PS3_Gem0', 'on');
  await studio.call('AddCamera', 'Cam');
  await studio.call('ApplyPreset', 'Handheld Camera', 'Cam', 'PS3_Gem0');
  await studio.call('LastFrame', 100_000);
  await ps3.connected();
  await studio.call('RecordTake');
  for (let x = 1; x <= 50; x++) {
    await ps3.sendGem({ position: [1000 * x, 0, 1500], time: x / 60 });
    await expect.poll(async () => (await studio.call('GetItem', 'Cam')).position[0]).toBe(x);
  }
  const reopen = async () => {
    const reopened = await startStudio({ folder, reopen: true });
    const performed = [...new Set(storedRows(reopened).map((row) => row[1]))];
    expect(performed).toEqual(Array.from({ length: 51 }, (_, x) => x));
    return reopened.run('ListTakes', TRAIT);
  };
  return { studio, reopen };
}

test('kill -9 in mid-take loses at most 250 ms, and the take is marked recovered', async () => {
  const { studio, reopen } = await midTake();
  const now = async () => (await studio.call('GetStudio')).time;
  const lastPacket = await now();
  await expect.poll(now).toBeGreaterThan(lastPacket + 0.25);
  const killedAt = await now();
  // An edit answers once the writer has caught up, so a stalled machine cannot fail this. It flushes no samples.
  await studio.call('AddNull', 'Marker');
  await studio.kill();
  const [take] = await reopen();
  expect(take).toMatchObject({ recovered: true, chosen: true, devices: ['PS3_Gem0'] });
  expect(take.seconds).toBeGreaterThan(killedAt - 0.25);
});

test.skipIf(process.platform === 'win32')('a request to stop finishes the take', async () => {
  const { studio, reopen } = await midTake();
  expect(await studio.stop()).toMatchObject({ code: 0 });
  expect(await reopen()).toMatchObject([{ recovered: false }]);
});

test('a mistyped subcommand is refused and creates no project', async () => {
  const folder = scratchFolder();
  const { code, stderr } = await runCli(['srve', '--config-dir', folder], { cwd: folder });
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^backlot: "srve" is neither a project nor a subcommand.*\n$/),
  ]);
  expect(readdirSync(folder)).toEqual([]);
});
