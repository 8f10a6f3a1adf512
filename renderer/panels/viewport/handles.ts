import { DoubleSide, Line, Matrix4, Mesh, Object3D, type BufferGeometry, type Camera, type Material } from 'three';
import { TransformControls, type TransformControlsGizmo } from 'three/addons/controls/TransformControls.js';
import type { Vec3 } from '../../../core/math/scalar.ts';
import type { Transform } from '../../../core/math/transform.ts';
import type { Item } from '../../../core/scene/item.ts';
import { gesture, type Run } from '../../engine/commands.ts';
import { fromThreeMatrix, toThreeRigid } from '../../stage/axes.ts';
import type { Placed } from '../../stage/placed.ts';
import { gripOf, motionFor } from './handleMaths.ts';

export const TOOLS = ['translate', 'rotate', 'scale'] as const;
export type Tool = (typeof TOOLS)[number];

interface Held {
  item: Item;
  parent: Transform;
  /** Follows a drag, so that angles run on past a half turn. */
  rotation: Vec3;
  scale: Vec3;
}

/** Drops the noise of the matrix maths, so that an axis that was not dragged keeps a round number. */
function tidy(values: readonly number[]): Vec3 {
  return values.map((value) => Number(value.toFixed(9)) + 0) as Vec3;
}

/** three draws its Z handles along its own +Z, which is our backward. */
function pointForward({ gizmo, picker }: TransformControlsGizmo): void {
  for (const part of [gizmo.translate, gizmo.scale, picker.translate, picker.scale].flatMap((set) => set.children)) {
    if (!(part instanceof Mesh || part instanceof Line)) continue;
    (part.geometry as BufferGeometry).scale(1, 1, -1);
    (part.material as Material).side = DoubleSide;
  }
}

/** Handles on one item. They drag a stand-in with no parent, and commands make the item follow it. */
export class Handles {
  readonly #controls: TransformControls;
  readonly #grip = new Object3D();
  #held: Held | undefined;
  #run: Run | undefined;

  constructor(scene: Object3D, eye: Camera, canvas: HTMLCanvasElement, onChange: () => void) {
    const controls = (this.#controls = new TransformControls(eye, canvas));
    controls.setSize(1.6);
    const helper = controls.getHelper();
    pointForward(helper.children[0] as TransformControlsGizmo);
    scene.add(this.#grip, helper);
    controls.addEventListener('change', onChange);
    // A press may come before the next picture, and needs the plane that it drags in.
    controls.addEventListener('axis-changed', () => helper.updateMatrixWorld(true));
    controls.addEventListener('mouseDown', () => (this.#run = gesture()));
    controls.addEventListener('objectChange', () => this.#follow());
  }

  get dragging(): boolean {
    return this.#controls.dragging;
  }

  hold(placed: Placed | undefined, tool: Tool, local: boolean): void {
    if (this.dragging && placed?.item.id === this.#held?.item.id) return;
    this.#controls.dragging = false;
    this.#controls.setMode(tool);
    this.#controls.setSpace(local ? 'local' : 'world');
    if (!placed) return void this.#controls.detach();
    const { item, values } = placed;
    const [rotation, scale] = [values.slice(3, 6) as Vec3, values.slice(6, 9) as Vec3];
    this.#held = { item, parent: placed.space.slice(), rotation, scale };
    const { position, quaternion, scale: stretch } = this.#grip;
    toThreeRigid(new Matrix4(), gripOf(this.#held.parent, values, item.pivot)).decompose(position, quaternion, stretch);
    this.#controls.attach(this.#grip);
  }

  /** Ends a drag with the item where it began. */
  cancel(): void {
    this.#controls.reset();
    this.#controls.dragging = false;
  }

  dispose(): void {
    this.#controls.getHelper().removeFromParent();
    this.#controls.dispose();
  }

  #follow(): void {
    const [held, run] = [this.#held, this.#run];
    if (!held || !run) return;
    const { name, pivot } = held.item;
    if (this.#controls.mode === 'scale') {
      const scale = held.scale.map((start, axis) => start * this.#grip.scale.getComponent(axis));
      if (scale.every(Number.isFinite)) void run('Scale', ...tidy(scale), name);
      return;
    }
    this.#grip.updateMatrix();
    const motion = motionFor(fromThreeMatrix(this.#grip.matrix), held.parent, pivot, held.rotation);
    if (!motion) return;
    held.rotation = motion.rotation;
    if (this.#controls.mode === 'rotate') void run('Rotation', ...tidy(motion.rotation), name);
    else void run('Position', ...tidy(motion.position), name);
  }
}
