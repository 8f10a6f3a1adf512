import type { WebGLRenderer } from 'three';
import type { Project } from '../../core/project/project.ts';
import { createRenderer, releaseRenderer } from './drawing.ts';
import { drawShot } from './shot.ts';
import type { Size } from './shotCamera.ts';
import { StageScene, type Poses } from './stageScene.ts';

export interface Shot {
  items: Project['items'];
  poses: Poses;
  /** An item's id. */
  camera: string;
  /** Whole pixels. If the camera's frame has another shape, more than the frame is shown. */
  size: Size;
}

/** Renders shots away from the screen, with a context and a scene of its own. Keep one for a run of pictures. */
export class OffscreenStage {
  #parts: { renderer: WebGLRenderer; stage: StageScene } | undefined;

  /** Resolves when the items' models have arrived. A picture rendered before that lacks them. */
  async load(items: Project['items']): Promise<void> {
    const { stage } = this.#open();
    stage.update(items, {});
    await stage.whenComplete();
  }

  /** Copy from the canvas before the next `await`: the browser may clear it then. */
  render({ items, poses, camera, size }: Shot): HTMLCanvasElement {
    const { renderer, stage } = this.#open();
    const canvas = renderer.domElement;
    if (canvas.width !== size.width || canvas.height !== size.height) renderer.setSize(size.width, size.height, false);
    stage.update(items, poses);
    drawShot(renderer, stage, camera, size);
    return canvas;
  }

  /** `quality` is 0 to 1. */
  async jpeg(shot: Shot, quality = 0.8): Promise<Blob> {
    await this.load(shot.items);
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
      this.#parts = { renderer, stage: new StageScene() };
    }
    return this.#parts;
  }
}
