import type { ImportContext } from '../kit/importer.ts';
import type { MeshMaterial } from '../kit/model.ts';
import { polygonParts, type PolygonMesh } from '../kit/polygons.ts';
import { checkLimit } from '../kit/validate.ts';
import type { FbxObject } from './document.ts';
import { polygonsOf, uvSetsOf, type Parts } from './geometry.ts';
import type { Materials } from './materials.ts';
import { childOf, listOf } from './record.ts';
import { addMorphs, channelsOf, type ShapeChannel } from './shapes.ts';
import { addInfluences, type Skin } from './skins.ts';
import { subdivided } from './subdivision.ts';
import { geometricMatrix } from './transforms.ts';

/** A shape lists only the points that it moves, but is stored whole. */
const MAX_SHAPE_POINTS = 100_000_000;
/** In all of a file. */
const MAX_SMOOTHED_QUADS = 250_000;
/** The value of `BoundaryRule` that rounds an open surface's corners. */
const ROUND_CORNERS = 2;

export interface Mesh {
  parts: Parts;
  /** Their shapes are the parts' morphs, in order. */
  channels: ShapeChannel[];
}

/** Models' meshes with their materials, shapes and skin weights. Those that are alike are read once. */
export class Meshes {
  readonly #read = new Map<string, Mesh>();
  readonly #materials: Materials;
  readonly #fromBlender: boolean;
  readonly #note: ImportContext['note'];
  #shapePoints = 0;
  #smoothedQuads = 0;

  constructor(materials: Materials, fromBlender: boolean, note: ImportContext['note']) {
    this.#materials = materials;
    this.#fromBlender = fromBlender;
    this.#note = note;
  }

  get(model: FbxObject, mesh: FbxObject, skin: Skin | undefined): Mesh {
    const materials = model.sources('Material');
    const matrix = geometricMatrix(model);
    const key = [mesh.id, skin?.deformer.id, ...matrix.elements, ...materials.map(({ id }) => id)].join();
    const known = this.#read.get(key);
    if (known) return known;

    if (mesh.sources('Deformer').some(({ subtype }) => subtype !== 'Skin' && subtype !== 'BlendShape'))
      this.#note('Point caches were left out. Export them as Alembic or USD.');
    const uvSets = uvSetsOf(mesh.record);
    const used: MeshMaterial[] = [];
    const materialAt = (slot: number): MeshMaterial =>
      (used[slot] ??= this.#materials.get(materials[slot] ?? materials[0], uvSets));
    const parts = polygonParts(this.#smoothed(mesh, polygonsOf(mesh.record, matrix, materialAt, this.#note)));
    const points = Math.ceil(listOf(mesh.record, 'Vertices').length / 3);
    const channels = parts.length > 0 ? channelsOf(mesh, this.#fromBlender) : [];
    const vertices = parts.reduce((sum, part) => sum + part.points.length, 0);
    this.#shapePoints += Math.max(points, vertices) * channels.flatMap(({ shapes }) => shapes).length;
    checkLimit(this.#shapePoints, MAX_SHAPE_POINTS, 'points in all its blend shapes');
    addMorphs(parts, channels, points, matrix);
    if (skin) addInfluences(parts, skin, points, this.#note);
    this.#read.set(key, { parts, channels });
    return { parts, channels };
  }

  /** As the application's viewport has it. */
  #smoothed(mesh: FbxObject, cage: PolygonMesh): PolygonMesh {
    const stated = (name: string): number => Number(childOf(mesh.record, name)?.values[0] ?? 0);
    const levels = stated('Smoothness') > 0 ? Math.floor(stated('PreviewDivisionLevels')) : 0;
    if (!(levels > 0) || cage.counts.length === 0) return cage;
    const quads = cage.corners.length * 4 ** (levels - 1);
    const creased = ['EdgeCrease', 'VertexCrease'].some((name) =>
      listOf(childOf(mesh.record, `LayerElement${name}`), name).some(Boolean),
    );
    if (creased || mesh.sources('Deformer').length > 0 || this.#smoothedQuads + quads > MAX_SMOOTHED_QUADS) {
      this.#note('Subdivided meshes that bend, have creases or are very dense are shown as their cage.');
      return cage;
    }
    this.#smoothedQuads += quads;
    return subdivided(cage, levels, stated('BoundaryRule') !== ROUND_CORNERS);
  }
}
