import {
  Bone,
  Box3,
  DetachedBindMode,
  InstancedBufferAttribute,
  InstancedMesh,
  LineSegments,
  Matrix4,
  Mesh,
  MeshPhysicalMaterial,
  Points,
  Skeleton,
  SkinnedMesh,
  Sphere,
  type BufferAttribute,
  type Material,
} from 'three';
import type { Transform } from '../../core/math/transform.ts';
import type { Pose } from '../../core/model/pose.ts';
import type { Drawn, Piece } from './library.ts';
import { boxesOfJoints, geometryBox, pieceBox } from './pieceBounds.ts';

const part = new Box3();

export function isGlass(material: Material): boolean {
  return material instanceof MeshPhysicalMaterial && material.transmission > 0;
}

function setMatrix({ elements: e }: Matrix4, m: Transform): void {
  for (let column = 0; column < 4; column++)
    for (let row = 0; row < 3; row++) e[4 * column + row] = m[3 * column + row];
}

/**
 * One item's own objects for a model's pieces. They lie side by side in the model's space, and a pose is written straight
 * into their matrices and those of their bones, which are in no scene.
 */
export class ModelCopy {
  readonly objects: Drawn[];
  readonly #pieces: Piece[];
  /** By node. */
  readonly #bones = new Map<number, Bone>();
  readonly #skeletons = new Map<Piece['skin'], Skeleton>();
  /** The meshes with geometry of their own, for a cache to move. */
  readonly #cached = new Set<Drawn>();
  #points: Float32Array | undefined;
  /** By node. An object may also be invisible because a batch draws it. */
  #shown: boolean[] | undefined;

  constructor(pieces: Piece[]) {
    this.#pieces = pieces;
    this.objects = pieces.map((piece) => {
      const object = this.#objectFor(piece);
      object.castShadow = object instanceof Mesh && !isGlass(object.material);
      object.receiveShadow = true;
      object.matrixAutoUpdate = false;
      if (!piece.skin) object.matrix.copy(piece.matrix);
      return object;
    });
  }

  show(pose: Pose): void {
    this.#shown = pose.shown;
    for (const [node, bone] of this.#bones) setMatrix(bone.matrixWorld, pose.matrices[node]);
    this.#pieces.forEach(({ node, skin, drawn }, index) => {
      const object = this.objects[index];
      object.visible = pose.shown[node];
      if (!skin) setMatrix(object.matrix, pose.matrices[node]);
      if (object.morphTargetInfluences) {
        const first = pose.rig.morphs.findIndex((morph) => morph.node === node);
        object.morphTargetInfluences = object.morphTargetInfluences.map((_, morph) => pose.weights[first + morph] ?? 0);
      }
      if (this.#cached.has(object) && object.visible) this.#move(object, drawn, pose.points(node, this.#points));
    });
  }

  /** In the model's space, as it is posed. */
  box(): Box3 {
    const box = new Box3();
    this.#pieces.forEach((piece, index) => {
      const object = this.objects[index];
      if (this.#shown?.[piece.node] === false) return;
      if (!(object instanceof SkinnedMesh)) {
        box.union(
          part
            .copy(this.#cached.has(object) ? geometryBox(object.geometry) : pieceBox(piece))
            .applyMatrix4(object.matrix),
        );
        return;
      }
      const own = (object.boundingBox ??= new Box3()).makeEmpty();
      boxesOfJoints(piece).forEach((joint, at) =>
        own.union(part.copy(joint).applyMatrix4(object.skeleton.bones[at].matrixWorld)),
      );
      // Picking goes by these.
      own.getBoundingSphere(object.boundingSphere as Sphere);
      box.union(own);
    });
    return box;
  }

  dispose(): void {
    for (const skeleton of this.#skeletons.values()) skeleton.dispose();
    for (const { geometry } of this.#cached) geometry.dispose();
    for (const object of this.objects) if (object instanceof InstancedMesh) object.dispose();
  }

  #objectFor({ drawn, skin, instances }: Piece): Drawn {
    const { material } = drawn;
    const cached = drawn.geometry.hasAttribute('_point');
    const geometry = cached ? drawn.geometry.clone() : drawn.geometry;
    let object: Drawn;
    if (drawn instanceof Points) object = new Points(geometry, material);
    else if (drawn instanceof LineSegments) object = new LineSegments(geometry, material);
    else if (skin) {
      // Working out its bounds in every pose would cost more than drawing it unseen does.
      const mesh = Object.assign(new SkinnedMesh(geometry, material), {
        frustumCulled: false,
        boundingSphere: new Sphere(),
      });
      mesh.bindMode = DetachedBindMode;
      mesh.bind(this.#skeletonOf(skin), new Matrix4());
      object = mesh;
    } else if (instances) {
      const mesh = new InstancedMesh(geometry, material, 0);
      mesh.instanceMatrix = new InstancedBufferAttribute(instances, 16);
      mesh.count = instances.length / 16;
      object = mesh;
    } else object = new Mesh(geometry, material);
    if (cached) this.#cached.add(object);
    return object;
  }

  #skeletonOf(skin: NonNullable<Piece['skin']>): Skeleton {
    const boneOf = (node: number): Bone => {
      if (!this.#bones.has(node)) this.#bones.set(node, new Bone());
      return this.#bones.get(node) as Bone;
    };
    if (!this.#skeletons.has(skin)) this.#skeletons.set(skin, new Skeleton(skin.joints.map(boneOf), skin.inverseBinds));
    return this.#skeletons.get(skin) as Skeleton;
  }

  #move({ geometry }: Drawn, still: Drawn, points: Float32Array | undefined): void {
    const [position, sources] = ['position', '_point'].map((name) => geometry.getAttribute(name) as BufferAttribute);
    this.#points = points;
    if (points) {
      for (let vertex = 0; vertex < position.count; vertex++) {
        const from = 3 * sources.getX(vertex);
        position.setXYZ(vertex, points[from], points[from + 1], points[from + 2]);
      }
    } else position.copyArray(still.geometry.attributes.position.array);
    position.needsUpdate = true;
    if (geometry.hasAttribute('normal')) geometry.computeVertexNormals();
    geometry.boundingBox = geometry.boundingSphere = null;
  }
}
