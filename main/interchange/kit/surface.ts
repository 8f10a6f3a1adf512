/** The terms of older shading models in those of glTF's. */
import { Color } from 'three';
import type { Vec3 } from '../../../core/math/scalar.ts';

export function linearColor(display: Vec3): Vec3 {
  const { r, g, b } = new Color(...display).convertSRGBToLinear();
  return [r, g, b];
}

/** The roughness whose highlight is as wide as that of a Phong exponent. */
export function roughnessOfExponent(exponent: number): number {
  return (2 / (Math.max(0, exponent) + 2)) ** 0.25;
}
