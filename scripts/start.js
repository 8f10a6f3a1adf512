import { join } from 'node:path';
import { relaunch } from '../bin/modernNode.js';
import { root, setUp } from './setup.js';

const node = setUp();
// npm moves to the checkout, but the user's paths are relative to where they typed.
process.chdir(process.env.INIT_CWD ?? '.');
process.exitCode = await relaunch(node, [join(root, 'bin', 'backlot.js'), ...process.argv.slice(2)]);
