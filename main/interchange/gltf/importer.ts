import type { Importer } from '../kit/importer.ts';

export const gltfImporter: Importer = {
  label: 'glTF 2.0',
  extensions: ['gltf', 'glb'],
  // Loaded on use, so that listing the formats does not load their libraries.
  read: async (file, context) => (await import('./reader.ts')).readGltf(file, context),
};
