/** What every stage has, so that an empty or unlit one can still be seen. */
import {
  Color,
  DataTexture,
  DirectionalLight,
  EquirectangularReflectionMapping,
  Float32BufferAttribute,
  LinearFilter,
  SRGBColorSpace,
  type Scene,
} from 'three';
import type { Vec3 } from '../../core/math/scalar.ts';
import { GRID_LAYER, guide, type Guide } from './guides.ts';

export const BACKGROUND = 0x1b1e25;
const GRID_REACH = 16;

/** Soft light from above, and something for glossy surfaces to reflect. */
export function createSky(): DataTexture {
  const [width, height] = [64, 32];
  const pixels = new Uint8Array(width * height * 4);
  for (let row = 0; row < height; row++) {
    const level = row < height / 2 ? 60 : 70 + (150 * row) / height;
    for (let column = 0; column < width; column++)
      pixels.set([level * 0.92, level * 0.95, level, 255], (row * width + column) * 4);
  }
  const sky = new DataTexture(pixels, width, height);
  sky.mapping = EquirectangularReflectionMapping;
  sky.colorSpace = SRGBColorSpace;
  sky.magFilter = sky.minFilter = LinearFilter;
  sky.needsUpdate = true;
  return sky;
}

const SKY_INTENSITY = { usual: 0.6, working: 1.9 };

/** For a stage with no lights: a brighter sky, and two lamps without shadows that give every side some shape. */
export class WorkLight {
  readonly #scene: Scene;
  readonly #lamps = [new DirectionalLight(0xffffff, 1.7), new DirectionalLight(0xffffff, 1)];
  #on = false;

  constructor(scene: Scene) {
    this.#scene = scene;
    scene.environmentIntensity = SKY_INTENSITY.usual;
    this.#lamps[0].position.set(-0.45, 0.6, 1);
    this.#lamps[1].position.set(0.8, 0.15, -0.7);
    for (const lamp of this.#lamps) lamp.updateMatrixWorld();
  }

  /** Says whether that changed anything. */
  turn(on: boolean): boolean {
    if (on === this.#on) return false;
    this.#on = on;
    this.#scene.environmentIntensity = on ? SKY_INTENSITY.working : SKY_INTENSITY.usual;
    this.#scene[on ? 'add' : 'remove'](...this.#lamps);
    return true;
  }
}

/** One-metre squares on the ground that fade with distance from the origin. The X axis is red and Z blue. */
export function createGrid(): Guide {
  const ends: Vec3[] = [];
  const colors: number[] = [];
  const add = (x: number, z: number, line: number, axisColor: number): void => {
    const strength = line === 0 ? 0.7 : line % 5 === 0 ? 0.3 : 0.16;
    ends.push([x, 0, z]);
    colors.push(
      ...new Color(line === 0 ? axisColor : 0xa0a6b2),
      strength * Math.max(0, 1 - Math.hypot(x, z) / GRID_REACH),
    );
  };
  for (let line = -GRID_REACH; line <= GRID_REACH; line++) {
    for (let step = -GRID_REACH; step < GRID_REACH; step += 2) {
      for (const along of [step, step + 2]) add(along, line, line, 0xf0655d);
      for (const along of [step, step + 2]) add(line, along, line, 0x5b9dff);
    }
  }
  const grid = guide(ends, 0xffffff);
  grid.geometry.setAttribute('color', new Float32BufferAttribute(colors, 4));
  grid.material.vertexColors = true;
  grid.layers.set(GRID_LAYER);
  return grid;
}
