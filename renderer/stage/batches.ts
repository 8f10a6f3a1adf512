/** Draws many meshes that stand still in a few calls: repeated ones as instances, and the others merged with their neighbours. */
import {
  Box3,
  Group,
  InstancedMesh,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  Texture,
  Vector3,
  type Material,
} from 'three';
import { cornersOf, mergeMeshes } from './mergeMeshes.ts';
import { isGlass } from './modelCopy.ts';

/** Repeats from this many on are instances, unless they are too small for that to save any memory worth having. */
const INSTANCES = { least: 8, corners: 30_000 };
/** A batch is culled as one, so it is kept to a part of the set. A mesh of a quarter of this gains nothing by joining. */
const MOST_CORNERS = 240_000;
const NOWHERE = new Matrix4().makeScale(0, 0, 0);

const placeOf = ({ matrixWorld, geometry }: Mesh): Vector3 => {
  if (!geometry.boundingSphere) geometry.computeBoundingSphere();
  return (geometry.boundingSphere?.center ?? new Vector3()).clone().applyMatrix4(matrixWorld);
};

/** Equal for materials that look the same, though each primitive and each model of an earlier release has its own. */
function lookOf(material: Material): string {
  const plain =
    material.constructor === MeshStandardMaterial && !Object.values(material).some((value) => value instanceof Texture);
  if (!plain) return material.uuid;
  const {
    color,
    emissive,
    emissiveIntensity,
    roughness,
    metalness,
    side,
    flatShading,
    vertexColors,
    polygonOffset,
    alphaTest,
    opacity,
  } = material as MeshStandardMaterial;
  return [
    ...color,
    ...emissive,
    emissiveIntensity,
    roughness,
    metalness,
    side,
    flatShading,
    vertexColors,
    polygonOffset,
    alphaTest,
    opacity,
  ].join();
}

/** Halves them along their longest side until each part is small enough. */
function neighbours(meshes: { mesh: Mesh; place: Vector3 }[], corners: (mesh: Mesh) => number): Mesh[][] {
  if (meshes.length < 2 || meshes.reduce((sum, { mesh }) => sum + corners(mesh), 0) <= MOST_CORNERS)
    return [meshes.map(({ mesh }) => mesh)];
  const size = new Box3()
    .setFromPoints(meshes.map(({ place }) => place))
    .getSize(new Vector3())
    .toArray();
  const axis = size.indexOf(Math.max(...size));
  meshes.sort((a, b) => a.place.getComponent(axis) - b.place.getComponent(axis));
  const half = meshes.length >> 1;
  return [meshes.slice(0, half), meshes.slice(half)].flatMap((part) => neighbours(part, corners));
}

export class Batches {
  readonly object = new Group();
  /** For each mesh in a batch, what takes it out. */
  readonly #leaving = new Map<Mesh, () => void>();

  /** Takes what it can, as those meshes stand now, and makes them invisible. */
  add(meshes: readonly Mesh[]): void {
    const looks = new Map<Material, string>();
    const kindOf = ({ geometry, material, castShadow, renderOrder }: Mesh): string => {
      if (!looks.has(material as Material)) looks.set(material as Material, lookOf(material as Material));
      const attributes = Object.entries(geometry.attributes).map(([name, { itemSize }]) => name + itemSize);
      return [looks.get(material as Material), castShadow, renderOrder, ...attributes.sort()].join();
    };
    // What can be seen through is sorted by its distance, one object at a time.
    const solid = meshes.filter(
      ({ material }) => !(material as Material).transparent && !isGlass(material as Material),
    );
    for (const alike of Map.groupBy(solid, kindOf).values()) {
      const loose: Mesh[] = [];
      for (const [geometry, repeats] of Map.groupBy(alike, (mesh) => mesh.geometry)) {
        const upright = repeats.filter(({ matrixWorld }) => matrixWorld.determinant() > 0);
        const instanced =
          upright.length >= INSTANCES.least && upright.length * cornersOf(geometry) >= INSTANCES.corners;
        if (instanced) this.#instance(upright);
        if (cornersOf(geometry) > MOST_CORNERS / 4) continue;
        for (const mesh of repeats) if (!this.#leaving.has(mesh)) loose.push(mesh);
      }
      const placed = loose.map((mesh) => ({ mesh, place: placeOf(mesh) }));
      for (const near of neighbours(placed, ({ geometry }) => cornersOf(geometry)))
        if (near.length > 1) this.#merge(near);
    }
  }

  /** The mesh is drawn by itself again. Its batch keeps a hole. */
  remove(mesh: Mesh): void {
    this.#leaving.get(mesh)?.();
  }

  dispose(): void {
    for (const leave of this.#leaving.values()) leave();
  }

  #instance(meshes: Mesh[]): void {
    const origin = placeOf(meshes[0]);
    const shift = new Matrix4().makeTranslation(origin.clone().negate());
    const mesh = new InstancedMesh(meshes[0].geometry, undefined, meshes.length);
    meshes.forEach(({ matrixWorld }, index) => mesh.setMatrixAt(index, shift.clone().multiply(matrixWorld)));
    mesh.computeBoundingSphere();
    this.#enter(mesh, meshes, origin, (index) => {
      mesh.setMatrixAt(index, NOWHERE);
      mesh.instanceMatrix.needsUpdate = true;
    });
  }

  #merge(meshes: Mesh[]): void {
    const origin = placeOf(meshes[0]);
    const mesh = new Mesh(mergeMeshes(meshes, origin));
    const starts = [0];
    for (const { geometry } of meshes) starts.push(starts[starts.length - 1] + cornersOf(geometry));
    this.#enter(mesh, meshes, origin, (at) => {
      const { index } = mesh.geometry;
      index?.array.fill(0, starts[at], starts[at + 1]);
      index?.addUpdateRange(starts[at], starts[at + 1] - starts[at]);
      if (index) index.needsUpdate = true;
    });
  }

  #enter(mesh: Mesh, members: Mesh[], origin: Vector3, erase: (index: number) => void): void {
    const [{ material, castShadow, receiveShadow, renderOrder }] = members;
    // The first member's own may change colour later.
    const own = (material as Material).clone();
    Object.assign(mesh, { material: own, castShadow, receiveShadow, renderOrder, matrixAutoUpdate: false });
    mesh.matrix.makeTranslation(origin);
    this.object.add(mesh);
    mesh.updateMatrixWorld(true);
    let left = members.length;
    members.forEach((member, index) => {
      member.visible = false;
      this.#leaving.set(member, () => {
        this.#leaving.delete(member);
        member.visible = true;
        if (--left > 0) return erase(index);
        mesh.removeFromParent();
        own.dispose();
        (mesh instanceof InstancedMesh ? mesh : mesh.geometry).dispose();
      });
    });
  }
}
