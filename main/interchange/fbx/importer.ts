import type { Importer } from '../kit/importer.ts';

export const fbxImporter: Importer = {
  label: 'Autodesk FBX',
  extensions: ['fbx'],
  // Loaded on use, so that listing the formats does not load three.
  read: async (file, context) => (await import('./reader.ts')).readFbx(file, context),
};
