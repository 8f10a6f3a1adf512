/** Skinned meshes made of rounded pieces, each of which one joint carries. */
import { CapsuleGeometry, Matrix4, Quaternion, SphereGeometry, Vector3, type BufferGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Vec3 } from '../../../core/math/scalar.ts';
import { NO_TRS } from '../../../core/model/rig.ts';
import type { ImportedModel, MeshMaterial, MeshPart, ModelNode } from '../kit/model.ts';
import { matrixOf } from '../kit/trs.ts';

export const CLAY: MeshMaterial = { name: 'Figure', color: [0.62, 0.5, 0.36], roughness: 0.65 };

/** Geometry in the model's space at rest, and the node that carries it. */
export type Piece = [geometry: BufferGeometry, joint: number];

export function capsule(from: Vector3, to: Vector3, radius: number): BufferGeometry {
  const along = to.clone().sub(from);
  const turn = new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), along.clone().normalize());
  const middle = from.clone().lerp(to, 0.5);
  return new CapsuleGeometry(radius, along.length(), 4, 12)
    .applyQuaternion(turn)
    .translate(middle.x, middle.y, middle.z);
}

export function ellipsoid(centre: Vec3, radii: Vec3): BufferGeometry {
  return new SphereGeometry(1, 16, 10).scale(...radii).translate(...centre);
}

export function partOf(pieces: Piece[], material: MeshMaterial): MeshPart {
  const { attributes, index } = mergeGeometries(pieces.map(([geometry]) => geometry));
  const carriers = pieces.flatMap(([geometry, joint]) =>
    new Array<number>(geometry.attributes.position.count).fill(joint),
  );
  return {
    positions: attributes.position.array as Float32Array,
    normals: attributes.normal.array as Float32Array,
    indices: Uint32Array.from(index?.array ?? []),
    joints: Uint16Array.from(carriers.flatMap((joint) => [joint, 0, 0, 0])),
    weights: Float32Array.from(carriers.flatMap(() => [1, 0, 0, 0])),
    material,
  };
}

/** Each node's matrix in the model's space. */
export function restMatrices(nodes: readonly ModelNode[]): Matrix4[] {
  const matrices: Matrix4[] = [];
  for (const { rest, parent } of nodes)
    matrices.push(matrixOf(rest).premultiply(matrices[parent ?? -1] ?? new Matrix4()));
  return matrices;
}

/** A node for parts whose joints are places in `skeleton`. */
export function skinnedNode(name: string, parts: MeshPart[], skeleton: readonly ModelNode[]): ModelNode {
  const inverseBinds = Float32Array.from(restMatrices(skeleton).flatMap((matrix) => matrix.invert().elements));
  return { name, rest: NO_TRS, parts, skin: { joints: skeleton.map((_, joint) => joint), inverseBinds } };
}

/** Gives a bare skeleton a limb along each bone, as thick as suits its size. Undefined if it has no bone of any length. */
export function withLimbs(skeleton: ImportedModel): ImportedModel | undefined {
  const { nodes } = skeleton;
  const places = restMatrices(nodes).map((matrix) => new Vector3().setFromMatrixPosition(matrix));
  const size = 2 * Math.max(...places.map((place) => place.distanceTo(places[Math.min(1, places.length - 1)])));
  const travels = new Set(
    skeleton.clips.flatMap(({ tracks }) => tracks.flatMap(({ path, node }) => (path === 'translation' ? node : []))),
  );
  const pieces = nodes.flatMap(({ parent }, node): Piece[] => {
    const length = parent === undefined ? 0 : places[node].distanceTo(places[parent]);
    if (parent === undefined || !(length > size / 1000) || (nodes[parent].parent === undefined && travels.has(node)))
      return [];
    const isHead = /head$/i.test(nodes[parent].name);
    const radius = isHead ? size / 20 : Math.min(size / 45, length / 3);
    const ends = isHead ? [0.45, 0.55] : [0, 1];
    const [from, to] = ends.map((share) => places[parent].clone().lerp(places[node], share));
    return [[capsule(from, to, radius), parent]];
  });
  return pieces.length > 0
    ? { ...skeleton, nodes: [...nodes, skinnedNode('Limbs', [partOf(pieces, CLAY)], nodes)] }
    : undefined;
}
