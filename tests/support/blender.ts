import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { hasProgram } from './programs.ts';

export const hasBlender = hasProgram('blender');

/**
 * Imports each of `{path, frames, fps, sensor, size}` into an empty scene, all in one run of Blender. Gives for each file its
 * objects by name, each with a sample a frame: `world` (4×4 by rows, in metres with Y up) and what its type has.
 */
export async function readWithBlender(folder, files) {
  const [request, answer] = ['blender-request.json', 'blender-answer.json'].map((name) => join(folder, name));
  writeFileSync(request, JSON.stringify(files));
  const script = join(import.meta.dirname, 'blender.py');
  const options = ['--background', '--factory-startup', '-noaudio', '--python-exit-code', '1'];
  await promisify(execFile)('blender', [...options, '--python', script, '--', request, answer], { timeout: 170_000 });
  return JSON.parse(readFileSync(answer, 'utf8'));
}
