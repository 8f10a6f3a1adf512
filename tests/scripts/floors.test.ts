import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratchFolder } from '../support/files.ts';

const ALLOWED = [
  ['main/app/a.ts', 'main/base/a.ts'],
  ['main/devices/newDriver/a.ts', 'main/devices/kit/a.ts'],
  ['renderer/panels/newPanel/a.ts', 'renderer/services/a.ts'],
];
const REFUSED = [
  ['main/config/a.ts', 'main/store/a.ts'],
  ['main/devices/kit/b.ts', 'main/devices/kinds.ts'],
  ['main/homeless/a.ts', 'main/base/a.ts'],
  ['main/loose.ts', 'main/base/a.ts'],
  ['main/store/inner/a.ts', 'main/store/a.ts'],
  ['renderer/dialogs/one/a.ts', 'renderer/panels/newPanel/a.ts'],
  ['renderer/panels/other/a.ts', 'renderer/panels/newPanel/a.ts'],
];

test('an import that goes up or sideways is refused, even that of a type', () => {
  const folder = scratchFolder();
  const write = (file, text) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), `${text}export type Own = 1;\n`);
  };
  const imports = [...ALLOWED, ...REFUSED];
  for (const [, to] of imports) write(to, '');
  for (const [from, to] of imports)
    write(from, `import type { Own as Theirs } from './${posix.relative(posix.dirname(from), to)}';\n`);

  const cruiser = join(root, 'node_modules/dependency-cruiser');
  const script = join(cruiser, JSON.parse(readFileSync(join(cruiser, 'package.json'), 'utf8')).bin.depcruise);
  const args = [script, 'main', 'renderer', '-T', 'json', '-c', join(root, '.dependency-cruiser.cjs')];
  const { violations } = JSON.parse(
    spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' }).stdout,
  ).summary;
  expect(violations.map(({ from, to }) => [from, to]).sort()).toEqual(REFUSED);
});
