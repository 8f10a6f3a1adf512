import { Vector2, Vector4, type WebGLRenderer } from 'three';
import { emptyProject, type Project } from '../../../core/project/project.ts';
import { releaseRenderer } from '../../stage/drawing.ts';
import type { Placed } from '../../stage/placed.ts';
import { drawShot } from '../../stage/shot.ts';
import type { Size } from '../../stage/shotCamera.ts';
import { StageScene, type Loading, type Poses } from '../../stage/stageScene.ts';
import { OrbitEditor, type Editing, type EditorListener } from './orbitEditor.ts';
import { Pacer } from './pacer.ts';
import type { Tile } from './tiles.ts';

/** `camera` is an item's id. A tile has no poses until the engine has sent its take's. */
export type Picture =
  | { mode: 'orbit'; poses: Poses; editing: Editing }
  | { mode: 'camera'; poses: Poses; camera: string }
  | { mode: 'compare'; tiles: (Tile & { poses: Poses | undefined })[]; camera: string };

export interface ViewListener extends EditorListener {
  /** The size in CSS pixels of the shot, centred on the canvas. */
  onGate(gate: Size): void;
  onResize(size: Size): void;
  onContext(lost: boolean): void;
  onLoading(loading: Loading): void;
}

const BETWEEN_TILES = 0x0b0c0e;
const MAX_PIXEL_RATIO = 2;

/** Shows a stage on a canvas, drawing only when the picture would differ and can be seen. It owns the renderer. */
export class StageView {
  readonly #renderer: WebGLRenderer;
  readonly #listener: ViewListener;
  readonly #stage = new StageScene();
  readonly #editor: OrbitEditor;
  readonly #pacer: Pacer;
  readonly #resizes: ResizeObserver;
  readonly #abort = new AbortController();
  #project = emptyProject();
  #picture: Picture | undefined;
  /** Stands for all in the last picture that the stage and the editor do not keep track of. */
  #signature = '';
  #size: Size = { width: 0, height: 0 };
  #stale = true;
  #framed = false;
  #loadingStale = false;

  constructor(renderer: WebGLRenderer, listener: ViewListener) {
    const canvas = renderer.domElement;
    const { signal } = this.#abort;
    this.#renderer = renderer;
    this.#listener = listener;
    this.#editor = new OrbitEditor(canvas, this.#stage, listener, () => this.#invalidate());
    this.#pacer = new Pacer(renderer.getContext() as WebGL2RenderingContext, {
      prepare: () => this.#prepare(),
      draw: (scale) => this.#draw(scale),
    });
    // A panel behind another tab has no size.
    this.#resizes = new ResizeObserver(([{ contentRect }]) => {
      this.#size = { width: contentRect.width, height: contentRect.height };
      listener.onResize(this.#size);
      this.#invalidate();
    });
    this.#resizes.observe(canvas);
    this.#stage.loaded.on(() => this.#loadingChanged());
    canvas.addEventListener('webglcontextlost', () => this.#contextChanged(true), { signal });
    canvas.addEventListener('webglcontextrestored', () => this.#contextChanged(false), { signal });
  }

  show(project: Project, picture: Picture): void {
    if (project.items !== this.#project.items) this.#stale = this.#loadingStale = true;
    // Another project shares no item with the last, and may be of another size altogether.
    const { items } = this.#project;
    if (
      project.items !== items &&
      (Object.keys(items).length > 0 || Object.values(project.items).some(({ type }) => type === 'model')) &&
      !Object.keys(items).some((id) => id in project.items)
    )
      this.#framed = false;
    this.#project = project;
    this.#stage.workLight = project.scene.workLight;
    this.#picture = picture;
    this.#request();
  }

  /** Fits these items and their children in the orbit view; with none, the whole stage. */
  frame(ids: readonly string[]): void {
    const stage = this.#stage;
    // Lights hang far out, and framing them would leave the action small.
    const action = ({ item, visual }: Placed): boolean => item.visible && !visual.backdrop && item.type !== 'light';
    const family = stage.family(ids);
    this.#editor.orbit.frame(stage.bounds(ids.length > 0 ? (placed) => family.has(placed) : action));
  }

  retryModels(): void {
    this.#stage.retry();
    this.#loadingChanged();
  }

  cancelDrag(): void {
    this.#editor.handles.cancel();
  }

  dispose(): void {
    this.#abort.abort();
    this.#resizes.disconnect();
    this.#editor.dispose();
    this.#pacer.stop();
    this.#stage.dispose();
    releaseRenderer(this.#renderer);
  }

  #contextChanged(lost: boolean): void {
    this.#stage.shadowsStale = true;
    this.#listener.onContext(lost);
    this.#invalidate();
  }

  #loadingChanged(): void {
    this.#loadingStale = true;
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
    const picture = this.#picture;
    if (!picture) return false;
    const signature = JSON.stringify(
      picture.mode === 'compare' ? picture : picture.mode === 'camera' && picture.camera,
    );
    const moved = picture.mode !== 'compare' && this.#stage.update(this.#project.items, picture.poses);
    const edited = this.#editor.update(picture.mode === 'orbit' ? picture.editing : undefined);
    this.#stale ||= moved || edited || signature !== this.#signature;
    this.#signature = signature;
    return this.#stale;
  }

  #draw(scale: number): void {
    // The pacer also redraws a settled picture unprepared, and what is shown may have changed since.
    this.#prepare();
    const picture = this.#picture;
    const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO) * scale;
    const pixels = new Vector2(this.#size.width, this.#size.height).multiplyScalar(ratio).ceil();
    if (!pixels.equals(this.#renderer.getSize(new Vector2()))) this.#renderer.setSize(pixels.x, pixels.y, false);
    if (picture?.mode === 'orbit') this.#drawOrbit();
    if (picture?.mode === 'compare') this.#drawTiles(picture, ratio);
    if (picture?.mode === 'camera')
      this.#listener.onGate(drawShot(this.#renderer, this.#stage, picture.camera, this.#size));
    this.#stale = false;
    if (this.#loadingStale) this.#listener.onLoading(this.#stage.loading);
    this.#loadingStale = false;
  }

  #drawOrbit(): void {
    if (!this.#framed) {
      this.#framed = this.#stage.complete;
      this.#editor.orbit.project(this.#size);
      this.frame([]);
    }
    this.#editor.draw(this.#renderer, this.#size);
  }

  #drawTiles({ tiles, camera }: Picture & { mode: 'compare' }, ratio: number): void {
    const renderer = this.#renderer;
    const whole = renderer.getSize(new Vector2());
    renderer.setClearColor(BETWEEN_TILES);
    renderer.clear();
    renderer.setScissorTest(true);
    for (const tile of tiles) {
      if (!tile.poses) continue;
      const area = new Vector4(tile.left, this.#size.height - tile.top - tile.height, tile.width, tile.height);
      renderer.setViewport(area.multiplyScalar(ratio).round());
      renderer.setScissor(area);
      this.#stage.update(this.#project.items, tile.poses);
      drawShot(renderer, this.#stage, camera, tile);
    }
    renderer.setScissorTest(false);
    renderer.setViewport(0, 0, whole.x, whole.y);
  }
}
