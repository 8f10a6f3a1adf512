import { Group, LineSegments, Mesh, Vector3, type Box3, type BufferGeometry, type Object3D } from 'three';
import type { Vec3 } from '../../core/math/scalar.ts';
import { transformPoint, TRANSLATION } from '../../core/math/transform.ts';
import { toThreePoint } from './axes.ts';
import { disposeTree } from './dispose.ts';
import { guide, prism } from './guides.ts';
import { geometryBox } from './pieceBounds.ts';
import type { Placed } from './placed.ts';
import type { StageScene } from './stageScene.ts';

const SELECTED = 0xffffff;
const TARGET_LINE = 0xa0a6b2;
const BONE = 0x8fb8ff;
const DASHES = 24;
/** More outlines of children than this would hide the set, and take long to draw. */
const MOST_CHILDREN = 300;

/** A line drawing's own lines, or the edges of a mesh's bounds. */
function outlineOf(object: Object3D): Vec3[] {
  if (!(object instanceof Mesh || object instanceof LineSegments)) return [];
  const geometry = object.geometry as BufferGeometry;
  if (object instanceof LineSegments) {
    const ends = geometry.getAttribute('position');
    return Array.from({ length: ends.count }, (_, at) => [ends.getX(at), ends.getY(at), ends.getZ(at)]);
  }
  return edgesOf(geometryBox(geometry));
}

function edgesOf({ min, max }: Box3): Vec3[] {
  const side = (z: number): Vec3[] => [
    [min.x, min.y, z],
    [max.x, min.y, z],
    [max.x, max.y, z],
    [min.x, max.y, z],
  ];
  return prism(side(min.z), side(max.z));
}

function outline({ holder, visual }: Placed): Vector3[] {
  const box = visual.box?.();
  if (box) return box.isEmpty() ? [] : edgesOf(box).map((end) => new Vector3(...end).applyMatrix4(holder.matrix));
  const ends: Vector3[] = [];
  holder.traverse((object) => {
    for (const end of outlineOf(object)) ends.push(new Vector3(...end).applyMatrix4(object.matrixWorld));
  });
  return ends;
}

/** Each bone is a spindle as long as it is, and a tenth of that thick. */
function bonesOf({ holder, visual: { pose } }: Placed): Vector3[] {
  if (!pose) return [];
  const { nodes } = pose.rig;
  const placeOf = (node: number): Vector3 =>
    new Vector3().fromArray(pose.matrices[node], TRANSLATION).applyMatrix4(holder.matrix);
  return nodes.flatMap(({ joint, parent }, node) => {
    if (!joint || !nodes[parent]?.joint) return [];
    const [from, to] = [placeOf(parent), placeOf(node)];
    const along = to.clone().sub(from);
    const across = new Vector3(along.y - along.z, along.z - along.x, along.x - along.y).setLength(along.length() / 14);
    const third = along.clone().cross(across).setLength(across.length());
    const waist = [across, third, across.clone().negate(), third.clone().negate()].map((out) =>
      from.clone().lerp(to, 0.2).add(out),
    );
    return waist.flatMap((corner, at) => [from, corner, corner, to, corner, waist[(at + 1) % 4]]);
  });
}

function pivotOf({ world, item }: Placed): Vector3 {
  const point: Vec3 = [0, 0, 0];
  transformPoint(point, 0, world, item.pivot.position);
  return toThreePoint(new Vector3(), point);
}

/** Outlines of the selected items, fainter ones of their children, their bones, and a dashed line from each item to its target. */
export class Marks {
  readonly #outlines = guide([], SELECTED, 0.9);
  readonly #children = guide([], SELECTED, 0.35);
  readonly #targets = guide([], TARGET_LINE, 0.7);
  readonly #bones = guide([], BONE, 0.85);
  readonly object = new Group().add(this.#outlines, this.#children, this.#targets, this.#bones);

  constructor() {
    this.#outlines.material.depthTest = this.#bones.material.depthTest = false;
  }

  update(stage: StageScene, selection: readonly string[]): void {
    const chosen = new Set(selection.flatMap((id) => stage.find(id) ?? []).filter(({ holder }) => holder.visible));
    const below = [...stage.family(selection)].filter((placed) => placed.holder.visible && !chosen.has(placed));
    const selected = [...chosen].flatMap(outline);
    const children = below.length > MOST_CHILDREN ? [] : below.flatMap(outline);
    const skeletons = new Set(
      [...chosen].map((placed) => (placed.item.type === 'joint' ? (placed.parent ?? placed) : placed)),
    );
    const targets: Vector3[] = [];
    for (const placed of stage.aiming) {
      const target = placed.holder.visible ? stage.find(placed.item.target ?? '') : undefined;
      if (!target) continue;
      const [from, to] = [pivotOf(placed), pivotOf(target)];
      for (let end = 0; end < 2 * DASHES; end++) targets.push(from.clone().lerp(to, end / (2 * DASHES - 1)));
    }
    for (const [{ geometry }, ends] of [
      [this.#outlines, selected],
      [this.#children, children],
      [this.#targets, targets],
      [this.#bones, [...skeletons].flatMap(bonesOf)],
    ] as const) {
      // A buffer on the graphics card cannot grow.
      geometry.dispose();
      geometry.deleteAttribute('position').setFromPoints(ends).computeBoundingSphere();
    }
  }

  dispose(): void {
    disposeTree(this.object);
  }
}
