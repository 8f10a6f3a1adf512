// The floors of the source tree, as rules for dependency-cruiser. Since every import goes down, no ring can form.
const { existsSync, readdirSync } = require('node:fs');

/**
 * For each folder, what it holds, from the top. Those on one floor do not import each other.
 * `.` is the folder's own files, and `*` is every subfolder that is not named.
 */
const FLOORS = {
  core: [
    'commands',
    'booth export phone presets protocol',
    'take',
    'project',
    'graph time',
    'devices scene',
    'model',
    'syntax',
    'base math',
  ],
  'core/graph': ['nodes', '.'],
  main: [
    'cli',
    'desktop',
    'server',
    'app',
    'commands',
    'plugins',
    'booth interchange outputs presets scripts',
    'devices',
    'projects',
    'studio',
    'store',
    'config',
    'base',
  ],
  'main/devices': ['.', 'capture', '*', 'hub udp', 'network', 'kit'],
  'main/interchange': ['export import', '*', 'kit'],
  renderer: ['app phone', 'dialogs panels', 'widgets', 'stage', 'services', 'ui', 'engine'],
};
const USUAL_FLOORS = ['.', '*'];

function subfolders(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
}

function rulesWithin(folder) {
  const inside = subfolders(folder);
  const floors = (FLOORS[folder] ?? USUAL_FLOORS).map((floor) => floor.split(' '));
  const floorOf = (name) => floors.findIndex((floor) => floor.includes(name));
  const level = (name) => (floorOf(name) < 0 && name !== '.' ? floorOf('*') : floorOf(name));
  const pathOf = (name) => `^${folder}/${name === '.' ? '[^/]+$' : `${name}/`}`;
  const members = ['.', ...inside];
  const rules = members.flatMap((name) => {
    const rule = { severity: 'error', from: { path: pathOf(name) } };
    if (level(name) < 0) return { ...rule, name: `${folder}/${name} has no floor in scripts/floors.cjs`, to: {} };
    const closed = members.filter((other) => other !== name && level(other) <= level(name));
    return closed.length > 0
      ? { ...rule, name: `${folder}/${name} imports only downward`, to: { path: closed.map(pathOf) } }
      : [];
  });
  return [...rules, ...inside.flatMap((name) => rulesWithin(`${folder}/${name}`))];
}

/** The folders are those of the working directory. */
exports.floorRules = (roots) => roots.filter(existsSync).flatMap(rulesWithin);
