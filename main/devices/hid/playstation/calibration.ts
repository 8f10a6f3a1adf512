import { int16 } from './bytes.ts';

/** A reading is (raw - zero) / counts, in °/s or g. */
export interface AxisScale {
  zero: number;
  counts: number;
}

/** In the order of the sensor's own axes. */
export interface Calibration {
  gyro: readonly AxisScale[];
  accel: readonly AxisScale[];
}

export type WordReader = (bytes: Uint8Array, at: number) => number;

const AXES = [0, 1, 2];
const MAX_ZERO = 1024;

export function nominalCalibration(perDegreeASecond: number, perG: number): Calibration {
  return {
    gyro: AXES.map(() => ({ zero: 0, counts: perDegreeASecond })),
    accel: AXES.map(() => ({ zero: 0, counts: perG })),
  };
}

export const PAD_NOMINAL = nominalCalibration(16, 8192);

function accelScale(plus: number, minus: number): AxisScale {
  return { zero: (plus + minus) / 2, counts: (plus - minus) / 2 };
}

function isNear(scales: readonly AxisScale[], nominal: number, low: number, high: number, maxZero: number): boolean {
  return scales.every(
    ({ zero, counts }) => Math.abs(zero) <= maxZero && counts >= nominal * low && counts <= nominal * high,
  );
}

/** From a DualShock 4's or DualSense's feature report. Undefined for the nonsense that some pads return. */
export function readPadCalibration(report: Uint8Array): Calibration | undefined {
  if (report.length < 35) return undefined;
  const word = (index: number): number => int16(report, 1 + 2 * index);
  // A wireless DualShock 4 lists the three positive readings first; the others alternate signs.
  const grouped = word(4) > 0;
  const span = (axis: number): number =>
    grouped ? word(3 + axis) - word(6 + axis) : word(3 + 2 * axis) - word(4 + 2 * axis);
  const gyro = AXES.map((axis) => ({ zero: word(axis), counts: span(axis) / (word(9) + word(10)) }));
  const accel = AXES.map((axis) => accelScale(word(11 + 2 * axis), word(12 + 2 * axis)));
  const sound = (sensor: keyof Calibration, scales: AxisScale[]): boolean =>
    isNear(scales, PAD_NOMINAL[sensor][0].counts, 0.5, 1.5, MAX_ZERO);
  return sound('gyro', gyro) && sound('accel', accel) ? { gyro, accel } : undefined;
}

/** Where a PS Move keeps its reference readings in the joined calibration blocks, for X, Y and Z. */
export interface MoveCalibrationLayout {
  blocks: readonly number[];
  accelMinus: readonly number[];
  accelPlus: readonly number[];
  gyroBias: readonly number[];
  gyroPlus: readonly number[];
  gyroMinus: readonly number[];
  /** The °/s between the two gyro readings. */
  gyroSpan: number;
}

/** The Move's nominal scales are estimates, so only a calibration that is far from them is refused. */
export function readMoveCalibration(
  blocks: ReadonlyMap<number, Uint8Array>,
  model: { calibration: MoveCalibrationLayout; nominal: Calibration; word: WordReader },
): Calibration | undefined {
  const { calibration: layout, nominal } = model;
  const parts = layout.blocks.flatMap((name, index) => blocks.get(name)?.subarray(index === 0 ? 0 : 2) ?? []);
  if (parts.length < layout.blocks.length) return undefined;
  const data = Buffer.concat(parts);
  const word = (at: number): number => model.word(data, at);
  const gyro = AXES.map((axis) => ({
    zero: word(layout.gyroBias[axis]),
    counts: (word(layout.gyroPlus[axis]) - word(layout.gyroMinus[axis])) / layout.gyroSpan,
  }));
  const accel = AXES.map((axis) => accelScale(word(layout.accelPlus[axis]), word(layout.accelMinus[axis])));
  const sound = (sensor: keyof Calibration, scales: AxisScale[]): boolean =>
    isNear(scales, nominal[sensor][0].counts, 0.25, 4, 4 * MAX_ZERO);
  return sound('gyro', gyro) && sound('accel', accel) ? { gyro, accel } : undefined;
}
