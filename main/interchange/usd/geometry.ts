/** Meshes, shapes, points and curves. Prims that are alike, as instances are, share their parts. */
import type { Vec3 } from '../../../core/math/scalar.ts';
import {
  cachedGeometry,
  sameNumbers,
  smoothNormals,
  spreadValues,
  strandParts,
  type Geometry,
  type Spread,
} from '../kit/caches.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { polygonParts, type CornerValues, type PolygonMesh } from '../kit/polygons.ts';
import type { StageContext } from './context.ts';
import { boundMaterial, lookOf, type Look } from './materials.ts';
import {
  displayName,
  holderOf,
  isFalse,
  numbersOf,
  stillNumbers,
  stillValue,
  type Attribute,
  type Prim,
} from './prim.ts';
import { shapeMesh, SHAPES } from './shapes.ts';
import { heldAt, numbersAt, sampleCodes, secondsOf } from './transforms.ts';

type Faces = Omit<PolygonMesh, 'materialOf'>;

const STRANDS = new Set(['Points', 'BasisCurves', 'NurbsCurves']);
const TOPOLOGY = ['faceVertexCounts', 'faceVertexIndices', 'holeIndices', 'curveVertexCounts'];
const SPREADS: Record<string, Spread | undefined> = {
  ...{ faceVarying: 'corner', vertex: 'point', varying: 'point', uniform: 'face', constant: 'whole' },
};
const UNBOUND: Look = {
  material: { name: 'Default', color: [1, 1, 1] },
  ...{ uvNames: [], colorName: 'displayColor', opacityName: 'displayOpacity' },
};
const GREY: Vec3 = [0.6, 0.6, 0.6];
/** Makes a material blend, so that its vertices' opacity shows. */
const NEARLY_OPAQUE = 0.999;

export const isGeometry = ({ type }: Prim): boolean => type === 'Mesh' || SHAPES.has(type) || STRANDS.has(type);

const heldNumbers = (prim: Prim, name: string, code: number): number[] =>
  numbersOf(heldAt(prim.attributes.get(name), code));

function primvarOf(prim: Prim, name: string, size: number, faces: Faces, code: number): CornerValues | undefined {
  const holder = name.startsWith('primvars:') ? holderOf(prim, name) : prim;
  const [values, indices] = [name, `${name}:indices`].map((list) => heldNumbers(holder, list, code));
  if (values.length === 0) return undefined;
  const { metadata, type = '' } = holder.attributes.get(name) ?? {};
  const stride = Number(/\D([234])\D*$/.exec(type)?.[1] ?? size);
  const count = indices.length || values.length / stride;
  const usual =
    count === 1 ? 'whole' : count === faces.corners.length && 3 * count !== faces.points.length ? 'corner' : 'point';
  return { ...spreadValues(values, stride, SPREADS[String(metadata?.interpolation)] ?? usual, indices), size };
}

/** Whether an attribute that we draw, and cannot animate, is animated. */
function changesUnseen([name, { type = '', samples = [] }]: [string, Attribute]): boolean {
  if (!type.startsWith('texCoord') && !/^(primvars:display\w+|size|radius|height)$/.test(name)) return false;
  const first = numbersOf(samples.at(0)?.[1]);
  return samples.some(([, value]) => !sameNumbers(numbersOf(value), first));
}

function usualUvName({ attributes }: Prim): string {
  const names = [...attributes.keys()].filter((name) => name.startsWith('primvars:'));
  const named = names.sort().find((name) => /^primvars:(st_?\d?|uv|UVMap)$/i.test(name));
  return named ?? names.find((name) => attributes.get(name)?.type?.startsWith('texCoord2')) ?? '';
}

/** Red, green, blue and opacity for each corner, where either varies. */
function cornerColors(
  { counts, corners }: Faces,
  color?: CornerValues,
  opacity?: CornerValues,
): CornerValues | undefined {
  if (!opacity) return color;
  const values = new Float32Array(4 * corners.length).fill(1);
  for (let face = 0, corner = 0; face < counts.length; face++) {
    for (let left = counts[face]; left > 0 && corner < corners.length; left--, corner++) {
      for (let part = 0; color && part < 3; part++)
        values[4 * corner + part] = color.values[color.at(corner, corners[corner], face) + part];
      values[4 * corner + 3] = opacity.values[opacity.at(corner, corners[corner], face)];
    }
  }
  return spreadValues(values, 4, 'corner');
}

export class Geometries {
  readonly #context: StageContext;
  readonly #looks = new Map<Prim, Look>();
  readonly #dressed = new Map<string, Look>();
  readonly #known = new Map<string, Geometry>();

  constructor(context: StageContext) {
    this.#context = context;
  }

  of(prim: Prim): Geometry {
    const subsets = prim.children.filter(
      (child) => child.type === 'GeomSubset' && (stillValue(child, 'elementType') ?? 'face') === 'face',
    );
    const own = this.#look(prim, prim);
    const looks = new Map(subsets.map((subset) => [subset, this.#look(prim, subset)]));
    const said = [prim, ...subsets].map(({ attributes }) =>
      [...attributes].flatMap(([name, { value, samples, metadata }]) =>
        /^(xformOp|material:|skel:|visibility)/.test(name) ? [] : [name, metadata?.interpolation, samples ?? value],
      ),
    );
    const key = [prim.type, ...said.flat(), own, ...looks.values()]
      .map((part) => (part && typeof part === 'object' ? `#${this.#context.idOf(part)}` : String(part)))
      .join();
    const geometry = this.#known.get(key) ?? this.#read(prim, own, looks);
    this.#known.set(key, geometry);
    return geometry;
  }

  /** With the prim's own sides and plain colours in it. The names of primvars stay only where those vary. */
  #look(prim: Prim, bound: Prim): Look {
    const source = boundMaterial(bound);
    if (source && !this.#looks.has(source)) this.#looks.set(source, lookOf(source, this.#context) ?? UNBOUND);
    const base = (source && this.#looks.get(source)) ?? UNBOUND;
    const material = { ...base.material, doubleSided: !isFalse(stillValue(prim, 'doubleSided')) };
    const look = { ...base, material };
    const [color, opacity] = [base.colorName, base.opacityName].map((name) =>
      name ? stillNumbers(holderOf(prim, `primvars:${name}`), `primvars:${name}`) : [],
    );
    const varies = prim.type === 'Mesh';
    if (base.colorName && !(varies && color.length > 4)) {
      material.color = color.length >= 3 ? (color.slice(0, 3) as Vec3) : GREY;
      look.colorName = undefined;
    }
    if (varies && opacity.some((value) => value !== opacity[0])) material.opacity = NEARLY_OPAQUE;
    else if (base.opacityName) [material.opacity, look.opacityName] = [opacity.at(0), undefined];
    if (!varies && color.length > 4) this.#context.note('Points, curves and shapes take their first colour.');
    const maps = Object.entries({ color: material.texture, ...material.maps }).map(
      ([slot, map]) => map && { ...map, slot, bytes: this.#context.idOf(map.bytes) },
    );
    const key = JSON.stringify({ ...look, material: { ...material, texture: undefined, maps } });
    if (!this.#dressed.has(key)) this.#dressed.set(key, look);
    return this.#dressed.get(key) as Look;
  }

  #read(prim: Prim, own: Look, subsets: Map<Prim, Look>): Geometry {
    const { note } = this.#context;
    const points = prim.attributes.get('points');
    const codes = sampleCodes([points, ...TOPOLOGY.map((name) => prim.attributes.get(name))]);
    if (/^(catmullClark|loop)$/.test(String(stillValue(prim, 'subdivisionScheme'))))
      note('Subdivision surfaces are shown as their cages.');
    if (STRANDS.has(prim.type))
      note('Points are drawn as dots, and curves as thin lines through their control points.');
    if ([...prim.attributes].some(changesUnseen))
      note('Animated colours, UVs and sizes of shapes keep their first values.');
    return cachedGeometry({
      name: displayName(prim),
      times: secondsOf(codes, this.#context),
      pointsAt: (index) => numbersAt(points, codes[index]),
      topologyAt: (index) => TOPOLOGY.map((name) => heldNumbers(prim, name, codes[index])),
      partsAt: (index) => {
        if (!STRANDS.has(prim.type)) return this.#polygons(prim, own, subsets, codes[index]);
        const counts = heldNumbers(prim, 'curveVertexCounts', codes[index]);
        const curves = { counts, closed: stillValue(prim, 'wrap') === 'periodic' };
        return strandParts(numbersAt(points, codes[index]), own.material, prim.type === 'Points' ? undefined : curves);
      },
    });
  }

  #faces(prim: Prim, code: number): Faces {
    if (prim.type !== 'Mesh') return shapeMesh(prim);
    const [counts, corners] = TOPOLOGY.map((name) => heldNumbers(prim, name, code));
    const points = numbersAt(prim.attributes.get('points'), code);
    const faces = { points, counts, corners, clockwise: stillValue(prim, 'orientation') === 'leftHanded' };
    if (points.length === 0) return { ...faces, counts: [], corners: [] };
    const given = primvarOf(prim, 'primvars:normals', 3, faces, code) ?? primvarOf(prim, 'normals', 3, faces, code);
    const flat = /^(none|bilinear)$/.test(String(stillValue(prim, 'subdivisionScheme')));
    return { ...faces, normals: given ?? (flat ? undefined : smoothNormals(faces)) };
  }

  #polygons(prim: Prim, own: Look, subsets: Map<Prim, Look>, code: number): MeshPart[] {
    const faces = this.#faces(prim, code);
    const byFace = new Map<number, MeshMaterial | null>();
    for (const [subset, { material }] of subsets)
      if (material !== own.material)
        for (const face of heldNumbers(subset, 'indices', code)) byFace.set(face, material);
    for (const face of heldNumbers(prim, 'holeIndices', code)) byFace.set(face, null);
    const looks = [own, ...subsets.values()];
    const usual = usualUvName(prim);
    const setsOf = ({ uvNames }: Look): string[] =>
      (uvNames.length > 0 ? uvNames : ['']).map((name) =>
        prim.attributes.has(`primvars:${name}`) ? `primvars:${name}` : usual,
      );
    const sets = [...new Set(looks.flatMap(setsOf))].flatMap((name) => {
      const values = primvarOf(prim, name, 2, faces, code);
      return values ? { name, values } : [];
    });
    const [color, opacity] = (['colorName', 'opacityName'] as const).map((field, index) => {
      const name = looks.map((look) => look[field]).find(Boolean);
      return name ? primvarOf(prim, `primvars:${name}`, index ? 1 : 3, faces, code) : undefined;
    });
    const parts = polygonParts({
      ...faces,
      colors: cornerColors(faces, color, opacity),
      uvs: sets.map(({ values }) => values),
      materialOf: (face) => (byFace.has(face) ? (byFace.get(face) ?? undefined) : own.material),
    });
    // Each part keeps the layers that its own material asks for, in that one's order.
    return parts.map((part) => {
      const look = looks.find(({ material }) => material === part.material) as Look;
      const all = [part.uvs, ...(part.moreUvs ?? [])];
      const [uvs, ...moreUvs] = setsOf(look).flatMap((name) => {
        const set = all[sets.findIndex((known) => known.name === name)] ?? part.uvs;
        return set ? [set] : [];
      });
      return { ...part, uvs, moreUvs, colors: (look.colorName ?? look.opacityName) ? part.colors : undefined };
    });
  }
}
