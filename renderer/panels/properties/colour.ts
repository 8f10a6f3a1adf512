import { Color } from 'three';

/** Channels are linear, and a colour picker speaks sRGB. Values above 1 show as 1. */
export function hexFromLinear([red, green, blue]: number[]): string {
  return `#${new Color(red, green, blue).getHexString()}`;
}

export function linearFromHex(hex: string): number[] {
  return new Color(hex).toArray().map((part) => Math.min(1, part));
}
