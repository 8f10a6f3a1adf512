import { preferences } from './preferences.ts';

export const importSection = preferences({
  name: 'import',
  label: 'Import',
  fields: [
    {
      name: 'ContentDirectory',
      label: 'Content directory',
      default: '',
      help: "A scene's objects and pictures are looked for here first, then around the scene's own file.",
    },
  ],
});
