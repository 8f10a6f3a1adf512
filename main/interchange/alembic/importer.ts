import type { Importer } from '../kit/importer.ts';

export const alembicImporter: Importer = {
  label: 'Alembic',
  extensions: ['abc'],
  // Loaded on use, so that listing the formats does not load three.
  read: async (file, context) => (await import('./reader.ts')).readAlembic(file, context),
};
