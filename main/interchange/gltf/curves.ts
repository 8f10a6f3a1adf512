import type { Document, GLTF } from '@gltf-transform/core';
import { UserError } from '../../../core/base/errors.ts';
import { newQuat, normaliseQuat, slerp } from '../../../core/math/rotation.ts';
import { Samples } from '../../../core/take/samples.ts';
import { framesPerSecond, frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import { floatsOf } from '../kit/gltfNodes.ts';
import { POINTER } from './container.ts';

/** How long before a stepped key the old value ends. */
const STEP = 1e-4;
const MAX_FRAMES = 1_000_000;

/** One animated property. */
export class Curve {
  readonly times: number[];
  readonly interpolation: string;
  readonly #keys: Samples;
  readonly #isRotation: boolean;

  constructor(times: number[], values: Float32Array, interpolation: string, isRotation: boolean) {
    const width = values.length / times.length;
    if (!Number.isInteger(width) || width === 0) throw new UserError("an animation's times and values do not match");
    this.times = times;
    this.interpolation = interpolation;
    this.#isRotation = isRotation;
    this.#keys = new Samples(width, times.length);
    times.forEach((time, index) => this.#keys.push(time, values, index * width));
  }

  /** Whether straight lines between its keys would miss its shape. */
  get bends(): boolean {
    return this.#isRotation || this.interpolation === 'CUBICSPLINE';
  }

  at(time: number): number[] {
    const keys = this.#keys;
    const cubic = this.interpolation === 'CUBICSPLINE';
    const width = cubic ? keys.width / 3 : keys.width;
    const index = Math.max(0, keys.indexAt(time));
    const next = Math.min(keys.count - 1, index + 1);
    const row = (key: number, third = Number(cubic)): number[] => [
      ...keys.rows.subarray(key * keys.stride + 1 + third * width).subarray(0, width),
    ];
    const length = keys.time(next) - keys.time(index);
    const u = length > 0 && this.interpolation !== 'STEP' ? Math.max(0, (time - keys.time(index)) / length) : 0;
    const [from, to] = [row(index), row(next)];
    if (this.#isRotation && !cubic)
      return [...normaliseQuat(slerp(newQuat(), Float64Array.from(from), Float64Array.from(to), u))];
    if (!cubic) return from.map((value, part) => value + (to[part] - value) * u);
    const [leaving, arriving] = [row(index, 2), row(next, 0)];
    const value = from.map(
      (start, p) =>
        start + (to[p] - start) * u * u * (3 - 2 * u) + length * u * (u - 1) * ((u - 1) * leaving[p] + u * arriving[p]),
    );
    return this.#isRotation ? [...normaliseQuat(Float64Array.from(value))] : value;
  }
}

export interface Sampler {
  times: Float32Array;
  values: Float32Array;
  interpolation: string;
}

export interface GltfAnimation {
  name: string;
  /** By the JSON pointer of what they drive. */
  samplers: Map<string, Sampler>;
}

export function readAnimations(document: Document, json: GLTF.IGLTF): GltfAnimation[] {
  return document
    .getRoot()
    .listAnimations()
    .map((animation, index) => {
      const samplers = new Map<string, Sampler>();
      animation.listChannels().forEach((channel, place) => {
        const { node, path, extensions } = (json.animations as GLTF.IAnimation[])[index].channels[place].target;
        const pointer =
          (extensions?.[POINTER] as { pointer?: string } | undefined)?.pointer ?? `/nodes/${node}/${path}`;
        const sampler = channel.getSampler();
        const [input, output] = [sampler?.getInput(), sampler?.getOutput()];
        if (!sampler || !input?.getCount() || !output) return;
        samplers.set(pointer, {
          times: floatsOf(input),
          values: floatsOf(output),
          interpolation: sampler.getInterpolation(),
        });
      });
      return { name: animation.getName() || `Clip ${index + 1}`, samplers };
    });
}

/** Gives the timeline's seconds for a stored time. Single precision puts a key a little off its frame. */
export function keyTimer(rate: FrameRate, frameAtTimeZero: number): (stored: number) => number {
  const fps = framesPerSecond(rate);
  return (stored) => {
    const frame = Math.round(stored * fps);
    return Math.abs(frame / fps - stored) <= 2e-7 * Math.abs(stored)
      ? frameToSeconds(frame + frameAtTimeZero, rate)
      : stored + frameToSeconds(frameAtTimeZero, rate);
  };
}

/** The times at which straight keys reproduce some curves: their own keys, and every frame where they bend. */
export function sampleTimes(curves: readonly (Curve | undefined)[], rate: FrameRate): number[] {
  const times = new Set<number>();
  const fps = framesPerSecond(rate);
  for (const curve of curves) {
    curve?.times.forEach((time, index) => {
      times.add(time);
      if (curve.interpolation === 'STEP' && index > 0) times.add(time - STEP);
    });
    if (!curve?.bends || curve.interpolation === 'STEP') continue;
    const [first, last] = [Math.ceil(curve.times[0] * fps), Math.floor(curve.times[curve.times.length - 1] * fps)];
    if (!(last - first <= MAX_FRAMES)) throw new UserError(`an animation is longer than ${MAX_FRAMES} frames`);
    for (let frame = first; frame <= last; frame++) times.add(frameToSeconds(frame, rate) + 0);
  }
  const sorted = [...times].sort((a, b) => a - b);
  return sorted.length > 0 ? sorted.filter((time, index) => index === 0 || time - sorted[index - 1] > STEP / 10) : [0];
}
