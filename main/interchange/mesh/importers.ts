import type { Importer } from '../kit/importer.ts';

// The readers are loaded on use, so that listing the formats does not load three.
export const objImporter: Importer = {
  label: 'Wavefront OBJ',
  extensions: ['obj'],
  read: async (file, context) => (await import('./obj.ts')).readObj(file, context),
};

export const stlImporter: Importer = {
  label: 'STL',
  extensions: ['stl'],
  read: async (file, context) => (await import('./stl.ts')).readStl(file, context),
};
