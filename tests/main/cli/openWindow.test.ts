import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openWindow } from '../../../main/cli/openWindow.ts';
import { downloadElectron, electronPackage } from '../../../main/desktop/binary.ts';
import { root, scratchFolder } from '../../support/files.ts';

/** A machine with a display and no Electron binary, whose only mirror is on loopback. */
async function machine(answer = (response) => response.writeHead(404).end()) {
  const folder = scratchFolder();
  const requests = [];
  const mirror = createServer((request, response) => {
    requests.push(request.url);
    answer(response);
  }).listen(0, '127.0.0.1');
  await once(mirror, 'listening');
  onTestFinished(() => mirror.close().closeAllConnections());

  const lines = [];
  const stop = Promise.withResolvers();
  const host = {
    platform: 'linux',
    // Built from nothing, so that no proxy or other mirror of the user's applies.
    env: {
      DISPLAY: ':0',
      ELECTRON_MIRROR: `http://127.0.0.1:${mirror.address().port}/`,
      ELECTRON_OVERRIDE_DIST_PATH: join(folder, 'dist'),
      electron_config_cache: join(folder, 'cache'),
    },
    electronPackage: electronPackage(),
    say: (line) => lines.push(line),
    openBrowser: vi.fn(async () => {}),
    untilStopped: (close) => stop.promise.then(close),
  };
  const options = { project: join(folder, 'shot.backlot'), configDir: join(folder, 'config') };

  /** Opens the studio, runs a command at the printed address, and closes it again. */
  async function visit(browser = false) {
    const running = openWindow({ ...options, browser }, host);
    const address = () => /Backlot.* at (http:\S+)/.exec(lines.join('\n'))?.[1];
    await expect.poll(address).toBeDefined();
    try {
      const url = new URL(address());
      const response = await fetch(new URL('/rpc', url), {
        method: 'POST',
        headers: { authorization: `Bearer ${url.searchParams.get('token')}`, 'content-type': 'application/json' },
        body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'ListItems' }),
      });
      expect(await response.json()).toMatchObject({ result: expect.any(Array) });
    } finally {
      stop.resolve();
      await running;
    }
    return address();
  }

  function installElectron(script) {
    host.electronPackage = folder;
    mkdirSync(join(folder, 'dist'));
    writeFileSync(join(folder, 'dist', 'electron'), `#!/bin/sh\n${script}`, { mode: 0o755 });
  }
  return { folder, host, options, lines, requests, visit, installElectron };
}

test('a failed download is one line, and the studio opens in the browser', async () => {
  const { host, lines, requests, visit } = await machine();
  const address = await visit();
  expect(requests[0]).toMatch(/electron-v45.*\.zip$/);
  expect(lines.filter((line) => line.includes('could not'))).toEqual([
    expect.stringMatching(/^Electron could not be downloaded \(.*404.*\), so Backlot opens in your browser\.$/),
  ]);
  expect(host.openBrowser).toHaveBeenCalledExactlyOnceWith(address);
});

test('a mirror that never answers is given up', async () => {
  const { host } = await machine(() => {});
  await expect(downloadElectron(host.electronPackage, host.env, 0.5)).rejects.toThrow('not done after 0.5 s');
});

test('with no display the address is printed and nothing is downloaded', async () => {
  const { host, lines, requests, visit } = await machine();
  delete host.env.DISPLAY;
  await visit();
  expect(lines[0]).toContain('no display');
  expect(requests).toEqual([]);
  expect(host.openBrowser).not.toHaveBeenCalled();
});

test('--browser leaves Electron alone', async () => {
  const { host, requests, visit } = await machine();
  const address = await visit(true);
  expect(requests).toEqual([]);
  expect(host.openBrowser).toHaveBeenCalledExactlyOnceWith(address);
});

const posixTest = test.skipIf(process.platform === 'win32');

posixTest('an installed Electron is given the package and the project', async () => {
  const { folder, host, options, lines, installElectron } = await machine();
  host.env.ELECTRON_RUN_AS_NODE = '1';
  installElectron(`printf '%s\\n' "$@" $ELECTRON_RUN_AS_NODE > "$0.args"`);
  await openWindow({ ...options, browser: false }, host);
  expect(readFileSync(join(folder, 'dist/electron.args'), 'utf8')).toBe(
    `${root}\n--project=${options.project}\n--config-dir=${options.configDir}\n`,
  );
  expect(lines).toEqual([]);
});

posixTest('an Electron that does not start gives way to the browser', async () => {
  const { lines, visit, installElectron } = await machine();
  installElectron('echo "libnss3.so is missing" >&2; exit 127');
  await visit();
  expect(lines[0]).toBe('Electron could not run (libnss3.so is missing), so Backlot opens in your browser.');
});
