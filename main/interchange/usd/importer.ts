import type { Importer } from '../kit/importer.ts';

export const usdImporter: Importer = {
  label: 'Universal Scene Description',
  extensions: ['usda', 'usdz', 'usd', 'usdc'],
  // Loaded on use, so that listing the formats does not load three.
  read: async (file, context) => (await import('./reader.ts')).readUsd(file, context),
};
