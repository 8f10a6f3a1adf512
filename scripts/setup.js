// Runs before anything is installed, and under Node 20: it imports no package.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { bundledNode, nodeIsModern } from '../bin/modernNode.js';

export const root = dirname(import.meta.dirname);

export function fail(message) {
  console.error(message);
  process.exit(1);
}

export function readJson(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Runs a program in the checkout and says whether it succeeded. */
export function run(command, args, options = {}) {
  return spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options }).status === 0;
}

/** On Windows `npm` is a batch file, so the script that npm names for itself comes first. */
export function npm(args, options = {}) {
  const script = process.env.npm_execpath;
  if (script?.endsWith('npm-cli.js')) {
    return run(process.env.npm_node_execpath ?? process.execPath, [script, ...args], options);
  }
  return run('npm', args, { shell: process.platform === 'win32', ...options });
}

/** The packages of the lock file that are absent or of another version. An optional one may be absent. */
export function stalePackages(folder) {
  return Object.entries(readJson(join(folder, 'package-lock.json'))?.packages ?? {})
    .filter(([path, { version, optional }]) => {
      const installed = readJson(join(folder, path, 'package.json'));
      return path !== '' && (installed ? installed.version !== version : !optional);
    })
    .map(([path]) => path);
}

/** Installs what is missing or stale. The packages bring their binaries, so no install script is needed. */
export function install() {
  if (stalePackages(root).length === 0) return;
  console.error('Installing dependencies…');
  // The last three undo what an outer `npm install --global` or `npm pack --dry-run` leaves in the environment.
  const flags = ['--no-save', '--ignore-scripts', '--include=dev', '--include=optional', '--no-audit', '--no-fund'];
  const local = ['--global=false', '--location=project', '--dry-run=false'];
  // Standard output belongs to the command that follows.
  if (!npm(['install', ...flags, ...local, '--loglevel=error'], { stdio: ['ignore', 2, 2] })) {
    fail('The dependencies could not be installed: see the message from npm above.');
  }
}

/** Node 24, or failing that the running Node if it is new enough. */
function modernNode() {
  // The `node` package fetches its executable from the registry in its install script.
  if (!bundledNode()) npm(['rebuild', 'node', '--ignore-scripts=false'], { stdio: ['ignore', 2, 2] });
  if (bundledNode()) return bundledNode();
  return nodeIsModern ? process.execPath : fail('The "node" package could not be installed. Use Node 22 or newer.');
}

/** Installs and builds what is missing. Returns the Node to run with, which is now also the first on the PATH. */
export function setUp() {
  install();
  const node = modernNode();
  process.env.PATH = dirname(node) + delimiter + process.env.PATH;
  if (!run(node, ['scripts/build.js'])) fail('The build failed.');
  return node;
}
