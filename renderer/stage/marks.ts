import { Group, LineSegments, Mesh, Vector3, type BufferGeometry, type Object3D } from 'three';
import type { Vec3 } from '../../core/math/scalar.ts';
import { transformPoint } from '../../core/math/transform.ts';
import { toThreePoint } from './axes.ts';
import { disposeTree } from './dispose.ts';
import { guide, prism } from './guides.ts';
import type { Placed, StageScene } from './stageScene.ts';

const SELECTED = 0xffffff;
const TARGET_LINE = 0xa0a6b2;
const DASHES = 24;

/** A line drawing's own lines, or the edges of a mesh's bounds. */
function outlineOf(object: Object3D): Vec3[] {
  if (!(object instanceof Mesh || object instanceof LineSegments)) return [];
  const geometry = object.geometry as BufferGeometry;
  if (object instanceof LineSegments) {
    const ends = geometry.getAttribute('position');
    return Array.from({ length: ends.count }, (_, at) => [ends.getX(at), ends.getY(at), ends.getZ(at)]);
  }
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  if (!geometry.boundingBox) return [];
  const { min, max } = geometry.boundingBox;
  const side = (z: number): Vec3[] => [
    [min.x, min.y, z],
    [max.x, min.y, z],
    [max.x, max.y, z],
    [min.x, max.y, z],
  ];
  return prism(side(min.z), side(max.z));
}

function pivotOf({ world, item }: Placed): Vector3 {
  const point: Vec3 = [0, 0, 0];
  transformPoint(point, 0, world, item.pivot.position);
  return toThreePoint(new Vector3(), point);
}

/** Outlines of the selected items, fainter ones of their children, and a dashed line from each item to its target. */
export class Marks {
  readonly #outlines = guide([], SELECTED, 0.9);
  readonly #children = guide([], SELECTED, 0.35);
  readonly #targets = guide([], TARGET_LINE, 0.7);
  readonly object = new Group().add(this.#outlines, this.#children, this.#targets);

  constructor() {
    this.#outlines.material.depthTest = false;
  }

  update(stage: StageScene, selection: readonly string[]): void {
    const selected: Vector3[] = [];
    const children: Vector3[] = [];
    const targets: Vector3[] = [];
    for (const placed of stage.all()) {
      const { item, holder } = placed;
      if (!holder.visible) continue;
      if (stage.within(placed, selection)) {
        const outlines = selection.includes(item.id) ? selected : children;
        holder.traverse((object) => {
          for (const end of outlineOf(object)) outlines.push(new Vector3(...end).applyMatrix4(object.matrixWorld));
        });
      }
      const target = item.target === null ? undefined : stage.find(item.target);
      if (!target) continue;
      const [from, to] = [pivotOf(placed), pivotOf(target)];
      for (let end = 0; end < 2 * DASHES; end++) targets.push(from.clone().lerp(to, end / (2 * DASHES - 1)));
    }
    for (const [{ geometry }, ends] of [
      [this.#outlines, selected],
      [this.#children, children],
      [this.#targets, targets],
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
