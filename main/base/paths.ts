import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const above = dirname(import.meta.dirname);

/** The folder of `package.json`: one up from the flat bundle in `dist/`, and two up from this file in the source tree. */
export const packageRoot = basename(import.meta.dirname) === 'dist' ? above : dirname(above);

export const rendererFolder = join(packageRoot, 'dist', 'renderer');

export const phoneFolder = join(packageRoot, 'dist', 'phone');

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string }).version;
}

/** The script of the `NAME.worker.ts` that lies beside the calling module. The build makes each one an entry. */
export function workerScript(name: string, callerFolder: string): string {
  const source = join(callerFolder, `${name}.worker.ts`);
  return existsSync(source) ? source : join(packageRoot, 'dist', `${name}.worker.js`);
}
