import { clamp } from '../../../core/math/scalar.ts';

const SLOW_MS = 45;
const QUICK_MS = 22;
const LOWEST_SCALE = 0.5;
/** So long without a change, and a coarse picture is drawn again in full. */
const SETTLE_MS = 350;
const LONGEST_REST_MS = 200;
const POLL_MS = 4;

/** The share of full resolution for the next moving picture, given what the last one took. */
export function nextScale(scale: number, milliseconds: number): number {
  const factor = milliseconds > SLOW_MS ? 0.8 : milliseconds < QUICK_MS ? 1.1 : 1;
  return clamp(scale * factor, LOWEST_SCALE, 1);
}

export interface Painter {
  /** Brings the scene up to date and says whether it needs drawing. */
  prepare(): boolean;
  draw(scale: number): void;
}

/**
 * Decides when to draw and how finely. One picture is in flight at a time and requests made meanwhile become one. After
 * a slow picture it rests, since without a graphics card drawing takes the processor from the engine.
 */
export class Pacer {
  readonly #gl: WebGL2RenderingContext;
  readonly #painter: Painter;
  #scale = 1;
  #wanted = false;
  #busy = false;
  #animationFrame = 0;
  #timer: number | undefined;
  #settleTimer: number | undefined;

  constructor(gl: WebGL2RenderingContext, painter: Painter) {
    this.#gl = gl;
    this.#painter = painter;
  }

  request(): void {
    this.#wanted = true;
    if (this.#busy) return;
    this.#busy = true;
    this.#animationFrame = requestAnimationFrame(() => {
      this.#wanted = this.#busy = false;
      if (this.#painter.prepare()) this.#draw(false);
    });
  }

  /** Drops all that is pending, until the next request. */
  stop(): void {
    cancelAnimationFrame(this.#animationFrame);
    clearTimeout(this.#timer);
    clearTimeout(this.#settleTimer);
    this.#wanted = this.#busy = false;
  }

  #draw(settled: boolean): void {
    const scale = settled ? 1 : this.#scale;
    const started = performance.now();
    clearTimeout(this.#settleTimer);
    this.#painter.draw(scale);
    this.#busy = true;
    this.#whenDrawn(() => {
      const took = performance.now() - started;
      if (!settled) this.#scale = nextScale(scale, took);
      if (took > SLOW_MS)
        this.#timer = window.setTimeout(() => this.#resume(scale), Math.min(took / 2, LONGEST_REST_MS));
      else this.#resume(scale);
    });
  }

  #resume(shownScale: number): void {
    this.#busy = false;
    if (shownScale < 1) {
      this.#settleTimer = window.setTimeout(() => {
        cancelAnimationFrame(this.#animationFrame);
        this.#draw(true);
      }, SETTLE_MS);
    }
    if (this.#wanted) this.request();
  }

  /** Drawing calls return at once; a fence tells when their work is done. */
  #whenDrawn(done: () => void): void {
    const gl = this.#gl;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    const poll = (): void => {
      if (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
        this.#timer = window.setTimeout(poll, POLL_MS);
        return;
      }
      gl.deleteSync(fence);
      done();
    };
    poll();
  }
}
