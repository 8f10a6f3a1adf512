import { alembicImporter } from '../alembic/importer.ts';
import { fbxImporter } from '../fbx/importer.ts';
import { gltfImporter } from '../gltf/importer.ts';
import type { Importer } from '../kit/importer.ts';
import { lightwaveObjectImporter } from '../lightwave/objectImporter.ts';
import { lightwaveSceneImporter } from '../lightwave/sceneImporter.ts';
import { objImporter, stlImporter } from '../mesh/importers.ts';
import { bvhImporter } from '../motion/bvhReader.ts';
import { chanImporter } from '../motion/chanReader.ts';
import { usdImporter } from '../usd/importer.ts';

export const importers: readonly Importer[] = [
  gltfImporter,
  fbxImporter,
  objImporter,
  stlImporter,
  usdImporter,
  alembicImporter,
  chanImporter,
  bvhImporter,
  lightwaveSceneImporter,
  lightwaveObjectImporter,
];
