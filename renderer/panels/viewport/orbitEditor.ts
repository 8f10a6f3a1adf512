import { Scene, Vector2, type WebGLRenderer } from 'three';
import { drawStage } from '../../stage/drawing.ts';
import { Marks } from '../../stage/marks.ts';
import { Paths, pointAt, type MotionPath } from '../../stage/paths.ts';
import { pickItem } from '../../stage/picking.ts';
import type { Size } from '../../stage/shotCamera.ts';
import type { StageScene } from '../../stage/stageScene.ts';
import { Handles, type Tool } from './handles.ts';
import { OrbitView } from './orbitView.ts';

/** What the orbit view shows on top of the stage. */
export interface Editing {
  selection: readonly string[];
  /** Undefined hides the handles. */
  tool: Tool | undefined;
  local: boolean;
  paths: readonly MotionPath[];
  frame: number;
}

export interface EditorListener {
  /** A click, on an item or on nothing. */
  onPick(id: string | undefined, adding: boolean): void;
  /** Where on the canvas a path's label belongs, in CSS pixels; undefined out of view. */
  onPathMark(id: string, place: Vector2 | undefined): void;
}

const CLICK_PIXELS = 4;
const LABEL = { width: 80, height: 20 };

/** The orbit view with its picking, handles, marks and paths. */
export class OrbitEditor {
  readonly orbit: OrbitView;
  readonly handles: Handles;
  readonly #stage: StageScene;
  readonly #listener: EditorListener;
  readonly #overlay = new Scene();
  readonly #marks = new Marks();
  readonly #paths = new Paths();
  readonly #abort = new AbortController();
  #editing: Editing | undefined;

  constructor(canvas: HTMLCanvasElement, stage: StageScene, listener: EditorListener, onChange: () => void) {
    this.#stage = stage;
    this.#listener = listener;
    this.orbit = new OrbitView(canvas, onChange);
    this.handles = new Handles(this.#overlay, this.orbit.eye, canvas, () => {
      this.#giveWay();
      onChange();
    });
    this.#overlay.add(this.#marks.object, this.#paths.object);
    this.#listen(canvas);
  }

  /** Call after the stage's own update; undefined puts it to rest. Returns whether anything looks different. */
  update(editing: Editing | undefined): boolean {
    const reselected = String(editing?.selection) !== String(this.#editing?.selection);
    this.#editing = editing;
    const last = editing?.tool && this.#stage.find(editing.selection.at(-1) ?? '');
    const held = last?.holder.visible ? last : undefined;
    this.handles.hold(held, editing?.tool ?? 'translate', !!editing?.local);
    this.#giveWay();
    return this.#paths.update(editing?.paths ?? [], editing?.frame ?? 0) || reselected;
  }

  draw(renderer: WebGLRenderer, size: Size): void {
    if (!this.#editing) return;
    const { selection, paths, frame } = this.#editing;
    const { eye } = this.orbit;
    this.orbit.project(size);
    this.#marks.update(this.#stage, selection);
    drawStage(renderer, this.#stage, eye);
    renderer.autoClear = false;
    renderer.render(this.#overlay, eye);
    renderer.autoClear = true;
    const taken: Vector2[] = [];
    for (const path of paths.filter(({ label }) => label !== undefined)) {
      const { x, y, z } = pointAt(path, frame).project(eye);
      if (!(Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= 1)) {
        this.#listener.onPathMark(path.id, undefined);
        continue;
      }
      const place = new Vector2(((1 + x) * size.width) / 2, ((1 - y) * size.height) / 2);
      // Takes of one move lie close together, so their labels stack.
      const covers = (other: Vector2): boolean =>
        Math.abs(other.x - place.x) < LABEL.width && Math.abs(other.y - place.y) < LABEL.height;
      while (taken.some(covers)) place.y -= 1;
      taken.push(place);
      this.#listener.onPathMark(path.id, place);
    }
  }

  dispose(): void {
    this.#abort.abort();
    for (const part of [this.handles, this.orbit, this.#marks, this.#paths]) part.dispose();
  }

  #giveWay(): void {
    this.orbit.controls.enabled = !!this.#editing && !this.handles.dragging;
  }

  #listen(canvas: HTMLCanvasElement): void {
    const { signal } = this.#abort;
    let pressed: Vector2 | undefined;
    const placeOf = (event: PointerEvent): Vector2 => new Vector2(event.offsetX, event.offsetY);
    const press = (event: PointerEvent): void => {
      pressed = event.button === 0 && !this.handles.dragging ? placeOf(event) : undefined;
    };
    const release = (event: PointerEvent): void => {
      const place = pressed;
      pressed = undefined;
      if (!this.#editing || !place || place.distanceTo(placeOf(event)) > CLICK_PIXELS) return;
      const point = new Vector2((2 * place.x) / canvas.clientWidth - 1, 1 - (2 * place.y) / canvas.clientHeight);
      this.#listener.onPick(pickItem(this.#stage, this.orbit.eye, point, canvas.clientHeight), event.shiftKey);
    };
    canvas.addEventListener('pointerdown', press, { signal });
    canvas.addEventListener('pointerup', release, { signal });
    canvas.addEventListener('pointercancel', () => this.handles.cancel(), { signal });
  }
}
