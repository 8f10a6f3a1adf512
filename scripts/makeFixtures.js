/** Writes files of the present formats into tests/fixtures. It never replaces one. */
import { constants, copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { firstTake } from './fixtures/firstTake.js';
import { setUp } from './fixtures/setUp.js';
import { shoot } from './fixtures/shoot.js';
import { startStudio } from './fixtures/studio.js';

const fixtures = join(import.meta.dirname, '..', 'tests', 'fixtures', 'formats');
mkdirSync(fixtures, { recursive: true });

// Each works in a new studio, and gives the paths of its files by their names as fixtures.
for (const make of [firstTake, shoot, setUp]) {
  const scratch = mkdtempSync(join(tmpdir(), 'backlot-'));
  const studio = await startStudio(scratch);
  const files = await make(studio).finally(() => studio.engine.close());
  for (const [name, from] of Object.entries(files)) {
    const to = join(fixtures, name);
    console.log(existsSync(to) ? `Kept ${name}` : `Wrote ${name}`);
    if (!existsSync(to)) copyFileSync(from, to, constants.COPYFILE_EXCL);
  }
  rmSync(scratch, { recursive: true });
}
