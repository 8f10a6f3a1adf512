// npm runs this after an install in the checkout, before packing, and on the clone it makes of a git URL.
import { existsSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { install, root } from './setup.js';

/**
 * For `npm install --global GIT_URL`, npm prepares its temporary clone with a second npm that wrongly inherits
 * `--global`. That one sets aside the folder being installed and links the clone in its place, which leaves a broken
 * install once the clone is deleted. This puts the folder back.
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
}

undoGlobalLink();
install();
await import('./build.js');
