import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, scratchFolder } from '../../support/files.ts';

export const example = readFileSync(join(root, 'examples/plugins/stopMotion.js'), 'utf8');

export const declaring = (parts, name = 'Test') =>
  `export default { name: '${name}', version: '2.1', apiVersion: 1, ${parts} };`;

export const scalarNode = (type, build) => `{
  type: '${type}', label: 'Test', category: 'Scalar', help: '', state: 1,
  inputs: [{ name: 'In', type: 'scalar' }], outputs: [{ name: 'Out', type: 'scalar' }], build: ${build} }`;

/** A folder for `startStudio` whose settings hold these plug-in files. */
export function withPlugins(files, folder = scratchFolder()) {
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, 'config/plugins', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  return folder;
}
