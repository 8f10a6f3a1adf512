const { floorRules } = require('./scripts/floors.cjs');

const layer = (name, forbidden) => ({
  name: `${name}-layer`,
  severity: 'error',
  from: { path: `^${name}/` },
  to: { path: `^(${forbidden.join('|')}|tests|scripts|bench)/` },
});

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'resolvable', severity: 'error', from: {}, to: { couldNotResolve: true } },
    layer('core', ['native', 'main', 'preload', 'renderer']),
    layer('native', ['main', 'preload', 'renderer']),
    layer('main', ['preload', 'renderer']),
    layer('preload', ['native', 'main', 'renderer']),
    layer('renderer', ['native', 'main', 'preload']),
    ...floorRules(['core', 'native', 'main', 'renderer']),
    {
      name: 'stage-is-free-of-react',
      severity: 'error',
      from: { path: '^renderer/stage/' },
      to: { path: 'node_modules/(@types/)?(react|zustand)', reachable: true },
    },
    {
      name: 'preload-takes-only-types-from-core',
      severity: 'error',
      from: { path: '^preload/' },
      to: { path: '^core/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'no-node-in-core-or-renderer',
      severity: 'error',
      from: { path: '^(core|renderer)/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'electron-stays-in-the-shell',
      severity: 'error',
      from: { pathNot: '^(main/desktop|preload)/' },
      to: { path: '(^|node_modules/)electron(/|$)' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
