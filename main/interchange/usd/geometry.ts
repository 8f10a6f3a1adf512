import {
  BoxGeometry,
  CapsuleGeometry,
  ConeGeometry,
  CylinderGeometry,
  PlaneGeometry,
  SphereGeometry,
  type BufferGeometry,
} from 'three';
import { UserError } from '../../../core/base/errors.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';
import type { ImportContext, SourceFile } from '../kit/importer.ts';
import type { MeshMaterial, MeshPart } from '../kit/model.ts';
import { pictureOf } from '../kit/pictures.ts';
import { numbersOf, primAt, stillValue, type Prim } from './prim.ts';

export interface GeometryContext extends Pick<ImportContext, 'note'> {
  stage: Prim;
  find(asset: string): SourceFile | undefined;
}

const numbers = (prim: Prim, name: string): number[] => numbersOf(stillValue(prim, name));

function surfaceOf(prim: Prim | undefined): Prim | undefined {
  if (!prim || stillValue(prim, 'info:id') === 'UsdPreviewSurface') return prim;
  return prim.children.map(surfaceOf).find(Boolean);
}

function materialOf(prim: Prim, binding: string | undefined, { stage, find, note }: GeometryContext): MeshMaterial {
  const shown = numbers(prim, 'primvars:displayColor');
  const plain: MeshMaterial = {
    name: 'Default',
    color: shown.length >= 3 ? (shown.slice(0, 3) as Vec3) : [0.6, 0.6, 0.6],
    doubleSided: true,
  };
  const material = binding ? primAt(stage, binding) : undefined;
  const surface = surfaceOf(material);
  if (material && !surface) note('Materials other than UsdPreviewSurface were left out.');
  if (!material || !surface) return plain;
  const sampler = primAt(stage, surface.attributes.get('inputs:diffuseColor')?.targets?.[0] ?? '/-');
  const file = sampler && (stillValue(sampler, 'inputs:file') as string | { asset: string } | undefined);
  const asset = typeof file === 'object' ? file.asset : file;
  const picture = asset ? find(asset) : undefined;
  if (asset && !picture) note(`The picture ${asset} was not found.`);
  const color = picture ? [1, 1, 1] : numbers(surface, 'inputs:diffuseColor');
  const [[opacity], [roughness], [metalness]] = ['opacity', 'roughness', 'metallic'].map((name) =>
    numbers(surface, `inputs:${name}`),
  );
  const texture = picture && pictureOf(picture.bytes, { note });
  return {
    ...plain,
    name: material.name,
    color: color.length === 3 ? (color as Vec3) : plain.color,
    opacity,
    roughness,
    metalness,
    texture,
  };
}

/** Gives a primvar's numbers for a corner of a face, however it is spread over the mesh. */
function primvar(
  prim: Prim,
  name: string,
  width: number,
  corners: number,
): ((point: number, corner: number, face: number) => number[]) | undefined {
  const [values, indices] = [numbers(prim, name), numbers(prim, `${name}:indices`)];
  if (values.length === 0) return undefined;
  const count = indices.length || values.length / width;
  const spread =
    prim.attributes.get(name)?.metadata?.interpolation ??
    (count === corners ? 'faceVarying' : count === 1 ? 'constant' : 'vertex');
  return (point, corner, face) => {
    const place = spread === 'faceVarying' ? corner : spread === 'uniform' ? face : spread === 'constant' ? 0 : point;
    const at = (indices[place] ?? place) * width;
    return Array.from({ length: width }, (_, part) => values[at + part] ?? 0);
  };
}

function meshParts(prim: Prim, binding: string | undefined, context: GeometryContext): MeshPart[] {
  const [points, counts, indices] = ['points', 'faceVertexCounts', 'faceVertexIndices'].map((name) =>
    numbers(prim, name),
  );
  if (
    counts.reduce((sum, count) => sum + Math.abs(count), 0) !== indices.length ||
    !indices.every((index) => index >= 0 && index * 3 < points.length)
  ) {
    throw new UserError(`the faces of ${prim.name} do not match its points`);
  }
  if ((prim.attributes.get('points')?.samples?.length ?? 0) > 1)
    context.note('Deforming meshes keep their first shape.');
  const normal = primvar(prim, 'primvars:normals', 3, indices.length) ?? primvar(prim, 'normals', 3, indices.length);
  const uvName = [...prim.attributes.keys()].find((name) => /^primvars:(st\d?|uv|UVMap)$/i.test(name));
  const uv = uvName ? primvar(prim, uvName, 2, indices.length) : undefined;
  const bindings = new Map(
    prim.children.flatMap((subset) =>
      numbers(subset, 'indices').map(
        (face) => [face, subset.attributes.get('material:binding')?.targets?.[0]] as const,
      ),
    ),
  );
  const flipped = stillValue(prim, 'orientation') === 'leftHanded';
  const parts = new Map<string | undefined, { positions: number[]; normals: number[]; uvs: number[] }>();
  let first = 0;
  counts.forEach((count, face) => {
    const key = bindings.get(face) ?? binding;
    const part = parts.get(key) ?? { positions: [], normals: [], uvs: [] };
    for (let fan = 1; fan + 1 < count; fan++) {
      parts.set(key, part);
      for (const corner of flipped ? [first, first + fan + 1, first + fan] : [first, first + fan, first + fan + 1]) {
        const point = indices[corner];
        part.positions.push(points[point * 3], points[point * 3 + 1], points[point * 3 + 2]);
        if (normal) part.normals.push(...normal(point, corner, face));
        if (uv) part.uvs.push(...uv(point, corner, face).map((value, axis) => (axis ? 1 - value : value)));
      }
    }
    first += count;
  });
  return [...parts].map(([key, { positions, normals, uvs }]) => ({
    positions: Float32Array.from(positions),
    normals: normal && Float32Array.from(normals),
    uvs: uv && Float32Array.from(uvs),
    material: materialOf(prim, key, context),
  }));
}

/** Each along Y, with USD's default sizes. */
const SHAPES = new Map<string, (size: (name: string, usual: number) => number) => BufferGeometry>([
  ['Cube', (size) => new BoxGeometry(size('size', 2), size('size', 2), size('size', 2))],
  ['Sphere', (size) => new SphereGeometry(size('radius', 1))],
  ['Cylinder', (size) => new CylinderGeometry(size('radius', 1), size('radius', 1), size('height', 2))],
  ['Cone', (size) => new ConeGeometry(size('radius', 1), size('height', 2))],
  ['Capsule', (size) => new CapsuleGeometry(size('radius', 0.5), size('height', 1))],
  ['Plane', (size) => new PlaneGeometry(size('width', 2), size('length', 2)).rotateX(-Math.PI / 2)],
]);

/** Undefined for a prim that is no geometry. */
export function partsOf(prim: Prim, binding: string | undefined, context: GeometryContext): MeshPart[] | undefined {
  if (prim.type === 'Mesh') return meshParts(prim, binding, context);
  const geometry = SHAPES.get(prim.type)?.((name, usual) => numbers(prim, name)[0] ?? usual);
  if (!geometry) return undefined;
  const axis = stillValue(prim, 'axis') ?? 'Z';
  if (axis === 'Z') geometry.rotateX(Math.PI / 2);
  if (axis === 'X') geometry.rotateZ(-Math.PI / 2);
  const { position, normal } = geometry.toNonIndexed().attributes;
  return [
    {
      positions: position.array as Float32Array,
      normals: normal.array as Float32Array,
      material: materialOf(prim, binding, context),
    },
  ];
}
