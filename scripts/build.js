// Builds dist/. Each half is skipped while its inputs are unchanged.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);
const dist = join(root, 'dist');
const stamps = join(root, '.cache', 'build');

function filesIn(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(join(root, path)).flatMap((name) => filesIn(join(path, name)));
}

async function buildIfChanged(name, inputs, output, build) {
  const hash = createHash('sha256');
  for (const file of [...inputs, 'package-lock.json', 'scripts/build.js'].flatMap(filesIn).sort()) {
    hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  }
  const digest = hash.digest('hex');
  const stamp = join(stamps, name);
  if (existsSync(join(dist, output)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  await build();
  mkdirSync(stamps, { recursive: true });
  writeFileSync(stamp, digest);
}

/** The output is flat, so that every module finds the package one folder up: see main/paths.ts. */
async function buildNode() {
  const { build } = await import('esbuild');
  const workers = filesIn('main').filter((file) => file.endsWith('.worker.ts'));
  const common = { absWorkingDir: root, bundle: true, packages: 'external', platform: 'node', target: 'node22' };
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: [
        { in: 'main/cli/main.ts', out: 'cli' },
        { in: 'main/desktop/main.ts', out: 'desktop' },
        { in: 'main/desktop/engineProcess.ts', out: 'engineProcess' },
        ...workers.map((file) => ({ in: file, out: basename(file, '.ts') })),
      ],
      outdir: dist,
      format: 'esm',
      // Keeps dynamic imports lazy, so that a short command does not load the engine's libraries.
      splitting: true,
      metafile: true,
    }),
    // A sandboxed preload script must be one CommonJS file.
    build({ ...common, entryPoints: ['preload/preload.ts'], outfile: join(dist, 'preload.cjs'), metafile: true }),
  ]);
  const written = results.flatMap((result) => Object.keys(result.metafile.outputs)).map((file) => basename(file));
  for (const name of readdirSync(dist)) {
    if (name.endsWith('.js') && !written.includes(name)) rmSync(join(dist, name), { force: true });
  }
}

async function buildRenderer() {
  const { build } = await import('vite');
  const configFile = join(root, 'vite.config.js');
  // The phone's page gets a folder of its own, since all that is in it is served to the network.
  await build({ configFile, root: join(root, 'renderer', 'phone'), build: { outDir: join(dist, 'phone') } });
  await build({ configFile });
}

const halves = await Promise.allSettled([
  buildIfChanged('node', ['core', 'native', 'main', 'preload'], 'cli.js', buildNode),
  buildIfChanged('renderer', ['core', 'renderer', 'vite.config.js'], 'renderer/index.html', buildRenderer),
]);
for (const { reason } of halves.filter((half) => half.status === 'rejected')) {
  console.error(reason.message);
  process.exitCode = 1;
}
