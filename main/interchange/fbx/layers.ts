/** How an animation layer's values combine with those of the layers below it. */
import { Quaternion } from 'three';
import { anglesOf, eulerOf, orderOf } from './angles.ts';
import type { FbxObject } from './document.ts';

const ADDITIVE = 0;

/** `weight` is 0 to 1. */
export type Blend = (below: number[], own: number[], weight: number) => number[];

const power = (value: number, exponent: number): number => (value < 0 ? -1 : 1) * Math.abs(value) ** exponent;

export function blendOf(layer: FbxObject, object: FbxObject, property: string): Blend {
  const adds = layer.number('BlendMode', ADDITIVE) === ADDITIVE;
  const kept = (weight: number): number => (adds ? 1 : 1 - weight);
  if (property === 'Visibility') return (below, own, weight) => (weight > 0 ? own : below);
  if (property === 'Lcl Scaling' && layer.number('ScaleAccumulationMode', 0) === 0)
    return (below, own, weight) => below.map((value, at) => power(value, kept(weight)) * power(own[at], weight));
  if (property !== 'Lcl Rotation' || layer.number('RotationAccumulationMode', 0) !== 0)
    return (below, own, weight) => below.map((value, at) => value * kept(weight) + own[at] * weight);
  const order = orderOf(object);
  return (below, own, weight) => {
    const [from, to] = [below, own].map((angles) => new Quaternion().setFromEuler(eulerOf(angles, order)));
    return anglesOf(adds ? from.multiply(new Quaternion().slerp(to, weight)) : from.slerp(to, weight), order);
  };
}

/** Those that are heard, from the base up. */
export function layersOf(stack: FbxObject): FbxObject[] {
  const layers = stack.sources('AnimationLayer').filter((layer) => !layer.number('Mute', 0));
  const solo = layers.some((layer) => layer.number('Solo', 0));
  return layers.filter((layer, at) => !solo || at === 0 || layer.number('Solo', 0));
}
