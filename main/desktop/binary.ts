// Finds Electron's executable without importing the package, which would start a download with no time limit.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { UserError } from '../../core/base/errors.ts';

export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

export function installedElectron(folder = electronPackage(), env = process.env): string | undefined {
  if (!folder) return undefined;
  const pathFile = join(folder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const path = join(env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name);
  return existsSync(path) ? path : undefined;
}

/** Runs the package's own installer, and rejects with the cause in a few words. */
export function downloadElectron(folder: string, env: NodeJS.ProcessEnv, limitSeconds: number): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [join(folder, 'install.js')], { env, timeout: limitSeconds * 1000 }, (error, _, log) => {
      const path = installedElectron(folder, env);
      if (!error && path) return resolve(path);
      const cause = error?.killed ? `not done after ${limitSeconds} s` : /^\w*Error: (.*)/m.exec(log)?.[1];
      reject(new UserError(`Electron could not be downloaded${cause ? ` (${cause})` : ''}`));
    });
  });
}
