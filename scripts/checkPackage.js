// Installs Backlot as a user would, from a tarball and from the committed git state, and uses each copy.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { npm, root } from './setup.js';

const windows = process.platform === 'win32';
const scratch = mkdtempSync(join(tmpdir(), 'backlot-package-'));
// The installed copies must manage with the system's Node and none of the checkout's tools.
const systemNode = process.env.npm_node_execpath ?? process.execPath;
process.env.PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

async function use(folder, global) {
  const installed = join(folder, global && !windows ? 'lib' : '', 'node_modules', 'backlot');
  const launcher = join(installed, 'bin', 'backlot.js');
  const link = join(folder, global ? (windows ? '' : 'bin') : 'node_modules/.bin', windows ? 'backlot.cmd' : 'backlot');
  assert(existsSync(link), `${link} is missing`);
  createRequire(launcher).resolve('electron/package.json');

  const args = ['serve', 'check.backlot', '--port', '0', '--config-dir', 'config'];
  const studio = spawn(systemNode, [windows ? launcher : link, ...args], { cwd: folder, stdio: ['ignore', 'pipe', 2] });
  const exited = once(studio, 'exit');
  try {
    const { value } = await createInterface(studio.stdout)[Symbol.asyncIterator]().next();
    const { url, token } = JSON.parse(value);
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const call = async (method, ...params) => {
      const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
      return (await (await fetch(`${url}/rpc`, { method: 'POST', headers, body })).json()).result;
    };
    await call('AddNull', 'Probe');
    assert((await call('ListItems')).some((item) => item.name === 'Probe'));
    const page = await (await fetch(url, { headers })).text();
    const script = /<script[^>]* src="([^"]+)"/.exec(page)[1];
    assert.match((await fetch(new URL(script, url), { headers })).headers.get('content-type'), /javascript/);
  } finally {
    studio.kill();
    await exited;
  }
}

async function check(name, source, global) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  if (!global) writeFileSync(join(folder, 'package.json'), '{}');
  const where = global ? ['--global', '--prefix', folder] : [];
  assert(npm(['install', source, ...where, '--loglevel=error'], { cwd: folder }), `${name}: the install failed`);
  await use(folder, global);
  console.log(`${name}: works`);
}

try {
  assert(npm(['pack', '--pack-destination', scratch, '--loglevel=error']), 'npm pack failed');
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const repository = `git+${pathToFileURL(root)}`;
  await check('tarball', tarball, false);
  await check('tarball-global', tarball, true);
  await check('git', repository, false);
  await check('git-global', repository, true);
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
}
