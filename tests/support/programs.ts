import { spawnSync } from 'node:child_process';

/** Whether an outside reader is installed. Its tests skip without it; `.ci/run` installs them all. */
export function hasProgram(name) {
  return spawnSync(process.platform === 'win32' ? 'where' : 'which', [name]).status === 0;
}
