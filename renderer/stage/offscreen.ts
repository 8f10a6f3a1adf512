import type { WebGLRenderer } from 'three';
import type { Project } from '../../core/project/project.ts';
import { createRenderer, releaseRenderer } from './drawing.ts';
import { drawShot } from './shot.ts';
import type { Size } from './shotCamera.ts';
import { StageScene, type Loading, type Poses } from './stageScene.ts';

export interface Shot {
  project: Pick<Project, 'items' | 'scene'>;
  poses: Poses;
  /** An item's id. */
  camera: string;
  /** Whole pixels. If the camera's frame has another shape, more than the frame is shown. */
  size: Size;
}

/** Renders shots away from the screen, with a context and a scene of its own. Keep one for a run of pictures. */
export class OffscreenStage {
  readonly #whole: boolean;
  #parts: { renderer: WebGLRenderer; stage: StageScene } | undefined;

  /** `whole` passes over stand-ins. */
  constructor({ whole = false } = {}) {
    this.#whole = whole;
  }

  /** Resolves when the items' models have arrived, with those that failed to. A picture rendered before that lacks them. */
  async load(items: Project['items'], poses: Poses = {}): Promise<Loading['failed']> {
    const { stage } = this.#open();
    stage.update(items, poses);
    await stage.whenComplete();
    return stage.loading.failed;
  }

  /** False if a picture of these items would lack a model that has yet to arrive, as after the card was reset. */
  get complete(): boolean {
    return this.#parts?.stage.complete ?? false;
  }

  /** Copy from the canvas before the next `await`: the browser may clear it then. */
  render({ project: { items, scene }, poses, camera, size }: Shot): HTMLCanvasElement {
    const { renderer, stage } = this.#open();
    const canvas = renderer.domElement;
    if (canvas.width !== size.width || canvas.height !== size.height) renderer.setSize(size.width, size.height, false);
    stage.workLight = scene.workLight;
    stage.update(items, poses);
    drawShot(renderer, stage, camera, size);
    return canvas;
  }

  /** `quality` is 0 to 1. */
  async jpeg(shot: Shot, quality = 0.8): Promise<Blob> {
    await this.load(shot.project.items, shot.poses);
    return new Promise((resolve, reject) => {
      const done = (blob: Blob | null): void => (blob ? resolve(blob) : reject(new Error('The picture was lost.')));
      this.render(shot).toBlob(done, 'image/jpeg', quality);
    });
  }

  /** Frees the context. A later picture makes another. */
  dispose(): void {
    if (!this.#parts) return;
    this.#parts.stage.dispose();
    releaseRenderer(this.#parts.renderer);
    this.#parts = undefined;
  }

  #open(): { renderer: WebGLRenderer; stage: StageScene } {
    if (this.#parts?.renderer.getContext().isContextLost()) this.dispose();
    if (!this.#parts) {
      const renderer = createRenderer(document.createElement('canvas'));
      if (!renderer) throw new Error('Rendering a picture needs WebGL 2.');
      this.#parts = { renderer, stage: new StageScene({ whole: this.#whole }) };
    }
    return this.#parts;
  }
}
