import type { NodeView } from '../../../core/graph/view.ts';

export const CATEGORY_COLORS: Record<NodeView['category'], string> = {
  Input: '#4cc581',
  Scalar: '#b4bac6',
  Vector: '#6aa8ff',
  Rotation: '#c792f5',
  Logic: '#f0c04e',
  Filter: '#4fc8d0',
  Stage: '#f08fb4',
  Note: '#f3e08c',
  Target: '#ff8a5c',
  Missing: '#808080',
};

/** Three parts from 0 to 1, or one for a grey, as `#rrggbb`. */
export function toHex([red, green = red, blue = red]: readonly number[]): string {
  const byte = (part: number): string =>
    Math.round(Math.max(0, Math.min(1, part)) * 255)
      .toString(16)
      .padStart(2, '0');
  return `#${[red, green, blue].map(byte).join('')}`;
}

export function fromHex(hex: string): number[] {
  return [1, 3, 5].map((at) => Number((parseInt(hex.slice(at, at + 2), 16) / 255).toFixed(3)));
}
