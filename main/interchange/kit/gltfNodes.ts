/** Reads the nodes of a glTF document: of a file that is imported, or of a stored model. */
import { Primitive, type Accessor, type Mesh, type Node, type Skin } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { NO_TRS, TRS_SIZE } from '../../../core/model/rig.ts';
import { Influences } from './influences.ts';
import type { MeshMaterial, MeshPart, ModelNode } from './model.ts';

export const INSTANCING = 'EXT_mesh_gpu_instancing';
/** The extensions of materials that three draws. */
export const DRAWN_EXTENSIONS = [
  ...['anisotropy', 'clearcoat', 'dispersion', 'emissive_strength', 'ior', 'iridescence'],
  ...['sheen', 'specular', 'transmission', 'unlit', 'volume'],
].map((name) => `KHR_materials_${name}`);
/** The attribute that holds a part's `points`. */
export const POINT_ATTRIBUTE = '_POINT';

const PLAIN: MeshMaterial = { name: 'Default', color: [0.6, 0.6, 0.6] };
const { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_FAN } = Primitive.Mode;

type Note = (text: string) => void;

/** An accessor's numbers, with any quantisation undone. */
export function floatsOf(accessor: Accessor): Float32Array {
  const given = accessor.getArray() as ArrayLike<number> | null;
  if (given instanceof Float32Array) return given;
  if (!accessor.getNormalized()) return Float32Array.from(given ?? []);
  const width = accessor.getElementSize();
  const floats = new Float32Array(accessor.getCount() * width);
  const element: number[] = [];
  for (let index = 0; index < accessor.getCount(); index++)
    floats.set(accessor.getElement(index, element), index * width);
  return floats;
}

/** Strips, fans and loops become lists. */
function indicesOf(primitive: Primitive, vertices: number): Uint32Array | undefined {
  const given = primitive.getIndices()?.getArray() as ArrayLike<number> | undefined;
  const mode = primitive.getMode();
  if (mode === TRIANGLES || mode === LINES || mode === POINTS) return given && new Uint32Array(given);
  const order = given ?? Uint32Array.from({ length: vertices }, (_, index) => index);
  const corners: number[] = [];
  if (mode === LINE_STRIP || mode === LINE_LOOP) {
    for (let at = 0; at < order.length - Number(mode === LINE_STRIP); at++) corners.push(at, (at + 1) % order.length);
  } else {
    for (let at = 0; at + 2 < order.length; at++)
      corners.push(...(mode === TRIANGLE_FAN ? [0, at + 1, at + 2] : [at, at + 1 + (at % 2), at + 2 - (at % 2)]));
  }
  return Uint32Array.from(corners, (corner) => order[corner]);
}

function attribute(holder: Pick<Primitive, 'getAttribute'>, name: string): Float32Array | undefined {
  const accessor = holder.getAttribute(name);
  return accessor ? floatsOf(accessor) : undefined;
}

function skinningOf(primitive: Primitive, vertices: number, note: Note): Pick<MeshPart, 'joints' | 'weights'> {
  if (!primitive.getAttribute('JOINTS_0')) return {};
  const influences = new Influences(vertices);
  for (let set = 0; primitive.getAttribute(`JOINTS_${set}`); set++) {
    const weights = attribute(primitive, `WEIGHTS_${set}`) ?? [];
    attribute(primitive, `JOINTS_${set}`)?.forEach((joint, at) => influences.add(at >> 2, joint, weights[at]));
  }
  return influences.of(
    Uint32Array.from({ length: vertices }, (_, index) => index),
    () => 0,
    note,
  );
}

function partsOf(mesh: Mesh, note: Note): MeshPart[] {
  const { targetNames } = mesh.getExtras();
  const count = mesh.listPrimitives().reduce((most, primitive) => Math.max(most, primitive.listTargets().length), 0);
  return mesh.listPrimitives().flatMap((primitive) => {
    const positions = attribute(primitive, 'POSITION');
    if (!positions) return [];
    const mode = primitive.getMode();
    const targets = primitive.listTargets();
    const points = attribute(primitive, POINT_ATTRIBUTE);
    const morphs = Array.from({ length: count }, (_, index) => {
      const target = targets.at(index);
      const given: unknown = Array.isArray(targetNames) ? targetNames[index] : target?.getName();
      return {
        name: typeof given === 'string' && given !== String(index) ? given : '',
        positions: (target && attribute(target, 'POSITION')) ?? new Float32Array(positions.length),
        normals: target && attribute(target, 'NORMAL'),
      };
    });
    return {
      mode: mode === POINTS ? 'points' : mode < TRIANGLES ? 'lines' : undefined,
      positions,
      normals: attribute(primitive, 'NORMAL'),
      tangents: attribute(primitive, 'TANGENT'),
      uvs: attribute(primitive, 'TEXCOORD_0'),
      moreUvs: [1, 2, 3].flatMap((set) => attribute(primitive, `TEXCOORD_${set}`) ?? []),
      colors: attribute(primitive, 'COLOR_0'),
      ...skinningOf(primitive, positions.length / 3, note),
      morphs,
      points: points && Uint32Array.from(points),
      indices: indicesOf(primitive, positions.length / 3),
      material: primitive.getMaterial() ?? PLAIN,
    };
  });
}

function instancesOf(node: Node): Float32Array | undefined {
  const batch = node.getExtension<InstancedMesh>(INSTANCING);
  const count = batch?.listAttributes().at(0)?.getCount();
  if (!batch || !count) return undefined;
  const instances = new Float32Array(count * TRS_SIZE).map((_, at) => NO_TRS[at % TRS_SIZE]);
  for (const [name, from, size] of [
    ['TRANSLATION', 0, 3],
    ['ROTATION', 3, 4],
    ['SCALE', 7, 3],
  ] as const)
    attribute(batch, name)?.forEach(
      (value, at) => (instances[Math.floor(at / size) * TRS_SIZE + from + (at % size)] = value),
    );
  return instances;
}

/** Gives `nodes` as a model has them. Parents come first in it. Nodes of one mesh share their parts, in later calls too. */
export function gltfNodeReader(note: Note): (nodes: readonly Node[]) => ModelNode[] {
  const read = new Map<Mesh, MeshPart[]>();
  return (nodes) => {
    const places = new Map(nodes.map((node, place) => [node, place]));
    const skinOf = (skin: Skin): ModelNode['skin'] => {
      const joints = skin.listJoints().map((joint) => places.get(joint) ?? -1);
      if (joints.includes(-1)) throw new UserError('a skin has a joint that is not in the scene');
      const given = skin.getInverseBindMatrices();
      return {
        joints,
        inverseBinds: given ? floatsOf(given) : Float32Array.from(joints.flatMap(() => new Matrix4().elements)),
      };
    };
    return nodes.map((node) => {
      const [mesh, skin, parent] = [node.getMesh(), node.getSkin(), node.getParentNode()];
      if (mesh && !read.has(mesh)) read.set(mesh, partsOf(mesh, note));
      const parts = mesh ? read.get(mesh) : undefined;
      return {
        name: node.getName() || (mesh?.getName() ?? ''),
        parent: parent ? places.get(parent) : undefined,
        rest: [...node.getTranslation(), ...node.getRotation(), ...node.getScale()],
        parts,
        skin: skin && parts?.every(({ joints }) => joints) ? skinOf(skin) : undefined,
        weights: node.getWeights().length > 0 ? node.getWeights() : mesh?.getWeights(),
        instances: instancesOf(node),
      };
    });
  };
}
