// npm runs this after an install in the checkout, before packing, and on the clone it makes of a git URL.
import { cpSync, existsSync, readdirSync, realpathSync, renameSync, rmSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { install, readJson, root } from './setup.js';

/**
 * For `npm install --global GIT_URL`, npm prepares its temporary clone with a second npm that wrongly inherits
 * `--global`. That one sets aside the folder being installed and links the clone in its place, which leaves a broken
 * install once the clone is deleted. This puts the folder back, and gives its path.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return;
  const modules = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const link = join(modules, 'backlot');
  if (!existsSync(link) || realpathSync(link) !== realpathSync(root)) return;
  const setAside = readdirSync(modules).find((name) => /^\.backlot-[A-Za-z0-9]{8}$/.test(name));
  if (!setAside) return;
  unlinkSync(link);
  renameSync(join(modules, setAside), link);
  return link;
}

/** Dependencies that were being unpacked while the folder was set aside lack files, so the clone's replace them. */
function replaceDependencies(folder) {
  for (const [path, { dev }] of Object.entries(readJson(join(root, 'package-lock.json')).packages)) {
    if (!path || dev || !existsSync(join(root, path))) continue;
    rmSync(join(folder, path), { recursive: true, force: true });
    cpSync(join(root, path), join(folder, path), { recursive: true, verbatimSymlinks: true });
  }
}

const globalFolder = undoGlobalLink();
install();
if (globalFolder) replaceDependencies(globalFolder);
await import('./build.js');
