/** FreeD carries encoder counts, whose meaning depends on the lens. A table pairs counts with what they stand for. */
import { UserError } from '../../../core/base/errors.ts';
import { curveAt, parseCurve, type CurvePoint } from '../../../core/graph/curve.ts';
import type { PropertySpec, PropertyValue } from '../../../core/syntax/properties.ts';
import { MAX_ENCODER } from './codec.ts';

/** The rest of the spare field is a frame counter on some cameras. */
export const IRIS_MASK = 0xfff;
const THOUSANDTHS = `0 0, ${MAX_ENCODER} ${MAX_ENCODER / 1000}`;
const MAX_VALUE = 1e9;

const TABLES = [
  {
    name: 'ZoomTable',
    label: 'Zoom table',
    default: THOUSANDTHS,
    help: 'Pairs of an encoder count and a focal length in mm, such as “1365 4.3, 2730 24, 4095 129”.',
    most: MAX_ENCODER,
  },
  {
    name: 'FocusTable',
    label: 'Focus table',
    default: THOUSANDTHS,
    help: 'Pairs of an encoder count and a distance in metres.',
    most: MAX_ENCODER,
  },
  {
    name: 'IrisTable',
    label: 'Iris table',
    default: `0 0, ${IRIS_MASK} ${IRIS_MASK / 100}`,
    help: 'Pairs of a count, from the low 12 bits of the spare field, and an f-stop.',
    most: IRIS_MASK,
  },
];

export const TABLE_OPTIONS: readonly PropertySpec[] = TABLES.map(({ name, label, default: usual, help }) => ({
  name,
  label,
  default: usual,
  help,
}));

/** Passes over options that are not tables. */
export function checkTable(name: string, value: PropertyValue): void {
  const most = TABLES.find((table) => table.name === name)?.most;
  if (most === undefined) return;
  const points = parseCurve(String(value));
  if (!points.every(({ x, y }) => Number.isInteger(x) && x >= 0 && x <= most && y >= 0 && y <= MAX_VALUE)) {
    throw new UserError(
      `Each pair of ${name} is a whole count from 0 to ${most}, then a value from 0 to ${MAX_VALUE}.`,
    );
  }
  const steps = points.slice(1).map(({ y }, index) => y - points[index].y);
  if (steps.some((step) => step > 0) && steps.some((step) => step < 0)) {
    throw new UserError(`The values of ${name} must only rise or only fall as the count rises.`);
  }
}

/** Zoom, focus and iris. Throws a `UserError` for a table that was spoilt in the settings file. */
export function readTables(options: Readonly<Record<string, PropertyValue | undefined>>): CurvePoint[][] {
  return TABLES.map(({ name, default: usual }) => {
    checkTable(name, options[name] ?? usual);
    return parseCurve(String(options[name] ?? usual));
  });
}

/** The count whose value is nearest. */
export function countFor(table: readonly CurvePoint[], value: number): number {
  const [first, last] = [table[0], table[table.length - 1]];
  let [low, high] = [first.x, last.x];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (curveAt(table, middle) < value === last.y > first.y) low = middle;
    else high = middle;
  }
  return Math.abs(curveAt(table, low) - value) <= Math.abs(curveAt(table, high) - value) ? low : high;
}
