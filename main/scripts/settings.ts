import { preferences } from '../config/preferences.ts';

export const scriptsSection = preferences({
  name: 'scripts',
  label: 'Scripts',
  fields: [
    {
      name: 'TimeLimit',
      label: 'Time limit',
      default: 10,
      min: 0.1,
      max: 86_400,
      unit: 's',
      help: 'Time spent in wait() or in a command does not count.',
    },
    { name: 'MemoryLimit', label: 'Memory limit', default: 64, min: 16, max: 1024, whole: true, unit: 'MB' },
    { name: 'StackLimit', label: 'Stack limit', default: 512, min: 64, max: 2048, whole: true, unit: 'kB' },
    { name: 'OutputLimit', label: 'Output limit', default: 1000, min: 1, max: 100_000, whole: true, unit: 'kB' },
    {
      name: 'Libraries',
      label: 'Default libraries',
      shape: 'list',
      default: [],
      help: 'Scripts that are loaded before every script, by name or path.',
    },
    {
      name: 'FullAccess',
      label: 'Let scripts use every command',
      default: false,
      help: 'Any script can then reach your files, the network and these settings through commands.',
    },
  ],
});

scriptsSection.disarm = (imported, current) => {
  if (!imported.FullAccess || current.FullAccess) return undefined;
  imported.FullAccess = false;
  return 'Scripts do not get to use every command until you allow it in Preferences.';
};
