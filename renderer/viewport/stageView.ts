import { PerspectiveCamera, Vector2, type WebGLRenderer } from 'three';
import { currentCamera, emptyProject, type Project } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import { OrbitView } from './orbitView.ts';
import { Pacer } from './pacer.ts';
import { drawStage } from './scene/drawing.ts';
import { GRID_LAYER } from './scene/guides.ts';
import { lookThrough, type Size } from './scene/shotCamera.ts';
import { StageScene, type Placed, type Poses } from './scene/stageScene.ts';

export type ViewMode = 'orbit' | 'camera';

export interface ViewListener {
  /** The size in CSS pixels of the shot, centred on the canvas. */
  onGate(gate: Size): void;
  onContext(lost: boolean): void;
}

const MAX_PIXEL_RATIO = 2;

/** Shows a stage on a canvas, drawing only when the picture would differ and can be seen. It owns the renderer. */
export class StageView {
  readonly #renderer: WebGLRenderer;
  readonly #listener: ViewListener;
  readonly #stage = new StageScene();
  readonly #shotEye = new PerspectiveCamera();
  readonly #orbit: OrbitView;
  readonly #pacer: Pacer;
  readonly #resizes: ResizeObserver;
  readonly #abort = new AbortController();
  #project = emptyProject();
  #poses: Poses = {};
  /** Undefined in the orbit view. */
  #camera: Item | undefined;
  #size: Size = { width: 0, height: 0 };
  #stale = true;
  #framed = false;

  constructor(renderer: WebGLRenderer, listener: ViewListener) {
    const canvas = renderer.domElement;
    const { signal } = this.#abort;
    this.#renderer = renderer;
    this.#listener = listener;
    this.#orbit = new OrbitView(canvas, () => this.#invalidate());
    this.#pacer = new Pacer(renderer.getContext() as WebGL2RenderingContext, {
      prepare: () => this.#prepare(),
      draw: (scale) => this.#draw(scale),
    });
    // A panel behind another tab has no size.
    this.#resizes = new ResizeObserver(([{ contentRect }]) => {
      this.#size = { width: contentRect.width, height: contentRect.height };
      this.#invalidate();
    });
    this.#resizes.observe(canvas);
    canvas.addEventListener('webglcontextlost', () => this.#contextChanged(true), { signal });
    canvas.addEventListener('webglcontextrestored', () => this.#contextChanged(false), { signal });
  }

  show(project: Project, poses: Poses, mode: ViewMode): void {
    const camera = mode === 'camera' ? currentCamera(project) : undefined;
    if (camera !== this.#camera) this.#stale = true;
    // Another project shares no item with the last, and may be of another size altogether.
    const { items } = this.#project;
    if (
      project.items !== items &&
      Object.keys(items).length > 0 &&
      !Object.keys(items).some((id) => id in project.items)
    )
      this.#framed = false;
    this.#project = project;
    this.#poses = poses;
    this.#camera = camera;
    this.#orbit.controls.enabled = !camera;
    this.#request();
  }

  /** Fits these items and their children in the orbit view; with none, the whole stage. */
  frame(ids: readonly string[]): void {
    const stage = this.#stage;
    const within = (placed: Placed | undefined): boolean =>
      !!placed &&
      (ids.includes(placed.item.id) || (placed.item.parent !== null && within(stage.find(placed.item.parent))));
    // Lights hang far out, and framing them would leave the action small.
    const action = ({ item, visual }: Placed): boolean => item.visible && !visual.backdrop && item.type !== 'light';
    this.#orbit.frame(stage.bounds(ids.length > 0 ? within : action));
  }

  dispose(): void {
    this.#abort.abort();
    this.#resizes.disconnect();
    this.#pacer.stop();
    this.#orbit.dispose();
    this.#stage.dispose();
    this.#renderer.dispose();
    if (!this.#renderer.getContext().isContextLost()) this.#renderer.forceContextLoss();
  }

  #contextChanged(lost: boolean): void {
    this.#stage.shadowsStale = true;
    this.#listener.onContext(lost);
    this.#invalidate();
  }

  #invalidate(): void {
    this.#stale = true;
    this.#request();
  }

  #request(): void {
    const drawable = this.#size.width >= 1 && this.#size.height >= 1 && !this.#renderer.getContext().isContextLost();
    if (drawable) this.#pacer.request();
    else this.#pacer.stop();
  }

  #prepare(): boolean {
    return this.#stage.update(this.#project.items, this.#poses) || this.#stale;
  }

  #draw(scale: number): void {
    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO) * scale;
    const pixels = new Vector2(this.#size.width, this.#size.height).multiplyScalar(ratio).ceil();
    if (!pixels.equals(this.#renderer.getSize(new Vector2()))) this.#renderer.setSize(pixels.x, pixels.y, false);
    drawStage(this.#renderer, this.#stage, this.#aim());
    this.#stale = false;
  }

  #aim(): PerspectiveCamera {
    const camera = this.#camera && this.#stage.find(this.#camera.id);
    if (camera) {
      this.#listener.onGate(lookThrough(this.#shotEye, camera, this.#size));
      // With nothing to film, the grid still shows the camera moving.
      if (Object.values(this.#project.items).some(({ type }) => type === 'mesh'))
        this.#shotEye.layers.disable(GRID_LAYER);
      else this.#shotEye.layers.enable(GRID_LAYER);
      return this.#shotEye;
    }
    this.#orbit.project(this.#size);
    if (!this.#framed) {
      this.#framed = true;
      this.frame([]);
      this.#orbit.project(this.#size);
    }
    return this.#orbit.eye;
  }
}
