/** Polygon and subdivision meshes, points and curves. */
import { cachedGeometry, smoothNormals, spreadValues, strandParts, type Geometry, type Spread } from '../kit/caches.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { polygonParts, type CornerValues } from '../kit/polygons.ts';
import type { AbcObject, Compound } from './archive.ts';

export const GEOMETRY_KINDS = new Set(['PolyMesh', 'SubD', 'Points', 'Curve']);

const TOPOLOGY = ['.faceCounts', '.faceIndices', '.holes', 'nVertices'];
const SPREADS: Record<string, Spread | undefined> = {
  fvr: 'corner',
  vtx: 'point',
  var: 'point',
  uni: 'face',
  con: 'whole',
};
const PERIODIC = 1;

const numbersIn = (owner: Compound, name: string, time: number): ArrayLike<number> =>
  owner.property(name)?.numbersAt(time) ?? [];

/** Values that are spread over a mesh: an array, or a compound of values and indices. Some writers misname the spread. */
function parameterOf(
  owner: Compound,
  name: string,
  size: number,
  time: number,
  corners: number,
): CornerValues | undefined {
  const indexed = owner.compound(name);
  const property = owner.property(name) ?? indexed.property('.vals');
  const [values, indices] = [property?.numbersAt(time) ?? [], numbersIn(indexed, '.indices', time)];
  if (!property || values.length === 0 || property.width < size) return undefined;
  const count = indices.length || values.length / property.width;
  const stated = SPREADS[owner.entries.get(name)?.metadata.geoScope ?? ''];
  const spread =
    stated === 'corner' || !stated ? (count === corners ? 'corner' : count === 1 ? 'whole' : 'point') : stated;
  return { ...spreadValues(values, property.width, spread, indices), size };
}

function colorNameIn({ entries }: Compound): string | undefined {
  return [...entries].find(([, { metadata }]) => /^rgba?$/.test(metadata.interpretation ?? ''))?.[0];
}

/** Whether UVs or colours change on faces that do not. */
function changesUnseen(schema: Compound): boolean {
  const extras = schema.compound('.arbGeomParams');
  const changes = (owner: Compound, name = ''): boolean =>
    ((owner.property(name) ?? owner.compound(name).property('.vals'))?.times.length ?? 0) > 1;
  return !changes(schema, '.faceIndices') && (changes(schema, 'uv') || changes(extras, colorNameIn(extras)));
}

export class Geometries {
  readonly #note: (text: string) => void;
  readonly #materials = new Map<string, MeshMaterial>();
  readonly #known = new Map<AbcObject, Geometry>();

  constructor(note: (text: string) => void) {
    this.#note = note;
  }

  /** The instances of an object share it. */
  of(object: AbcObject, name: string): Geometry {
    const geometry = this.#known.get(object) ?? this.#read(object, name);
    this.#known.set(object, geometry);
    return geometry;
  }

  #read(object: AbcObject, name: string): Geometry {
    const { kind } = object;
    const schema = object.properties.compound('.geom');
    const changing = ['P', ...TOPOLOGY]
      .map((list) => schema.property(list)?.times ?? [])
      .filter(({ length }) => length > 1);
    const times = changing.length > 0 ? [...new Set(changing.flat())].sort((a, b) => a - b) : [0];
    const strands = kind === 'Points' || kind === 'Curve';
    if (kind === 'SubD') this.#note('Subdivision surfaces are shown as their cages.');
    if (strands) this.#note('Points are drawn as dots, and curves as thin lines through their control points.');
    if (changesUnseen(schema)) this.#note('Animated colours and UVs keep their first values.');
    const pointsAt = (index: number): ArrayLike<number> => numbersIn(schema, 'P', times[index]);
    return cachedGeometry({
      ...{ name, times, pointsAt },
      topologyAt: (index) => TOPOLOGY.map((list) => numbersIn(schema, list, times[index])),
      partsAt: (index) => {
        if (!strands) return this.#polygons(object, schema, times[index]);
        const [counts, form] = ['nVertices', 'curveBasisAndType'].map((list) => numbersIn(schema, list, times[index]));
        const curves = kind === 'Curve' ? { counts, closed: form[1] === PERIODIC } : undefined;
        return strandParts(pointsAt(index), this.#material('Default', false), curves);
      },
    });
  }

  #material(name: string, coloured: boolean): MeshMaterial {
    const [key, grey] = [`${coloured} ${name}`, coloured ? 1 : 0.6];
    const material = this.#materials.get(key) ?? { name, color: [grey, grey, grey], doubleSided: true };
    this.#materials.set(key, material);
    return material;
  }

  #polygons(object: AbcObject, schema: Compound, time: number): MeshPart[] {
    const [points, counts, corners, holes] = ['P', ...TOPOLOGY].map((name) => numbersIn(schema, name, time));
    const faces = { points, counts, corners, clockwise: true };
    const extras = schema.compound('.arbGeomParams');
    const colorName = colorNameIn(extras);
    const colors = colorName === undefined ? undefined : parameterOf(extras, colorName, 3, time, corners.length);
    const uvs = parameterOf(schema, 'uv', 2, time, corners.length);
    const byFace = new Map<number, MeshMaterial | undefined>();
    for (const set of object.children.filter(({ kind }) => kind === 'FaceSet')) {
      const material = this.#material(set.name, !!colors);
      for (const face of Array.from(numbersIn(set.properties.compound('.faceset'), '.faces', time)))
        byFace.set(face, material);
    }
    for (const face of Array.from(holes)) byFace.set(face, undefined);
    const plain = this.#material('Default', !!colors);
    return polygonParts({
      ...{ ...faces, colors, uvs: uvs && [uvs] },
      normals: parameterOf(schema, 'N', 3, time, corners.length) ?? smoothNormals(faces),
      materialOf: (face) => (byFace.has(face) ? byFace.get(face) : plain),
    });
  }
}
