import { BufferGeometry, Group, Line, LineBasicMaterial, Points, PointsMaterial, Vector3 } from 'three';
import type { Vec3 } from '../../core/math/scalar.ts';
import { toThreePoint } from './axes.ts';
import { disposeTree } from './dispose.ts';

export interface MotionPath {
  /** Of the item, or of the compared take. */
  id: string;
  colour: string;
  label?: string;
  /** Rising, with a point in the world for each. */
  frames: number[];
  points: Vec3[];
}

/** Where a path is at a frame, in three's axes. Outside its frames that is its nearer end. */
export function pointAt({ frames, points }: MotionPath, frame: number): Vector3 {
  const next = frames.findIndex((other) => other > frame);
  if (next <= 0) return toThreePoint(new Vector3(), points[next === 0 ? 0 : points.length - 1]);
  const share = (frame - frames[next - 1]) / (frames[next] - frames[next - 1]);
  return toThreePoint(new Vector3(), points[next - 1]).lerp(toThreePoint(new Vector3(), points[next]), share);
}

function dots(points: Vector3[], color: string, size: number): Points {
  const material = new PointsMaterial({ color, size, sizeAttenuation: false, toneMapped: false });
  return new Points(new BufferGeometry().setFromPoints(points), material);
}

/** Motion paths, each with a tick for every frame and a larger mark at the present one. */
export class Paths {
  readonly object = new Group();
  #paths: readonly MotionPath[] = [];
  #marks: Points[] = [];

  /** Returns whether anything looks different. */
  update(paths: readonly MotionPath[], frame: number): boolean {
    let changed = paths !== this.#paths && paths.length + this.#paths.length > 0;
    if (changed) this.#adopt(paths);
    for (const [index, { position }] of this.#marks.entries()) {
      const now = pointAt(paths[index], frame);
      changed ||= !now.equals(position);
      position.copy(now);
    }
    return changed;
  }

  dispose(): void {
    for (const child of [...this.object.children]) disposeTree(child);
  }

  #adopt(paths: readonly MotionPath[]): void {
    this.dispose();
    this.#paths = paths;
    this.#marks = paths.map(({ points, colour }) => {
      const places = points.map((point) => toThreePoint(new Vector3(), point));
      const material = new LineBasicMaterial({ color: colour, toneMapped: false });
      const mark = dots([new Vector3()], colour, 9);
      this.object.add(new Line(new BufferGeometry().setFromPoints(places), material), dots(places, colour, 3), mark);
      return mark;
    });
  }
}
