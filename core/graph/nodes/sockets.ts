/** Short ways to declare sockets. */
import type { SocketType, SocketValue } from '../graph.ts';
import type { InputSpec } from '../nodeType.ts';

function of(type: SocketType): (name: string, usual?: SocketValue) => InputSpec {
  return (name, usual) => (usual === undefined ? { name, type } : { name, type, default: usual });
}

export const scalar = of('scalar');
export const vector = of('vector');
export const rotation = of('rotation');
export const color = of('color');

/** A button, or any number, counts as on from a half. */
export function isOn(value: number): boolean {
  return value >= 0.5;
}

export function copy3(v: Float64Array, to: number, from: number): void {
  v[to] = v[from];
  v[to + 1] = v[from + 1];
  v[to + 2] = v[from + 2];
}
