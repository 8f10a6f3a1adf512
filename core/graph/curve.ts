import { UserError } from '../base/errors.ts';

export interface CurvePoint {
  x: number;
  y: number;
  slope: number;
}

export const MAX_CURVE_POINTS = 256;

/** Reads `x y, x y, …` in any order. The slopes keep the curve within its points (Fritsch and Butland's mean). */
export function parseCurve(text: string): CurvePoint[] {
  const entries = text.split(/[,;\n]/).filter((entry) => entry.trim() !== '');
  if (entries.length < 2 || entries.length > MAX_CURVE_POINTS) {
    throw new UserError(`A curve has 2 to ${MAX_CURVE_POINTS} points, written like "0 0, 0.5 0.25, 1 1".`);
  }
  const points = entries.map((entry) => {
    const [x, y, extra] = entry.trim().split(/\s+/).map(Number);
    if (Number.isFinite(x) && Number.isFinite(y) && extra === undefined) return { x, y, slope: 0 };
    throw new UserError(`"${entry.trim().slice(0, 40)}" is not a point. Write two numbers, such as "0.5 0.25".`);
  });
  points.sort((a, b) => a.x - b.x);
  const secants = points.slice(1).map((point, index) => {
    if (point.x === points[index].x) throw new UserError(`A curve cannot have two points at ${point.x}.`);
    return (point.y - points[index].y) / (point.x - points[index].x);
  });
  points.forEach((point, index) => {
    const [before, after] = [secants[index - 1] ?? secants[0], secants[index] ?? secants[index - 1]];
    point.slope = before * after > 0 ? (2 * before * after) / (before + after) : 0;
  });
  return points;
}

export function formatCurve(points: readonly { x: number; y: number }[]): string {
  return points.map(({ x, y }) => `${x} ${y}`).join(', ');
}

export function curveAt(points: readonly CurvePoint[], x: number): number {
  if (x <= points[0].x) return points[0].y;
  let index = 1;
  while (index < points.length && points[index].x < x) index++;
  const from = points[index - 1];
  if (index === points.length) return from.y;
  const to = points[index];
  const length = to.x - from.x;
  const u = (x - from.x) / length;
  return from.y + (to.y - from.y) * u * u * (3 - 2 * u) + length * u * (u - 1) * ((u - 1) * from.slope + u * to.slope);
}
