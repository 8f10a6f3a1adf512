import { join } from 'node:path';
import { relaunch } from '../bin/modernNode.js';
import { root, setUp } from './setup.js';

process.exitCode = await relaunch(setUp(), [join(root, 'bench', 'main.js'), ...process.argv.slice(2)]);
