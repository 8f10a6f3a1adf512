import { gltfImporter } from './gltf/importer.ts';
import type { Importer } from './importer.ts';
import { objImporter, stlImporter } from './mesh/importers.ts';
import { usdImporter } from './usd/importer.ts';

export const importers: readonly Importer[] = [gltfImporter, objImporter, stlImporter, usdImporter];
