/** Facts of the FBX format that reading and writing share. */
export const MAGIC = Buffer.from('Kaydara FBX Binary  \0\x1a\0', 'latin1');
export const TICKS_PER_SECOND = 46_186_158_000;
export const METRES_PER_INCH = 0.0254;
/** Parts an object's name from its class in a binary file. */
export const NAME_SEPARATOR = '\0\x01';

export const CUSTOM_TIME_MODE = 14;
export const TIME_MODES: ReadonlyMap<number, number> = new Map([
  [1, 120],
  [2, 100],
  [3, 60],
  [4, 50],
  [5, 48],
  [6, 30],
  [7, 30],
  [9, 30_000 / 1001],
  [8, 30_000 / 1001],
  [10, 25],
  [11, 24],
  [12, 1000],
  [13, 24_000 / 1001],
  [15, 96],
  [16, 72],
  [17, 60_000 / 1001],
  [18, 120_000 / 1001],
]);

/** By `LightType`. */
export const LIGHT_TYPES: readonly string[] = ['point', 'distant', 'spot', 'area'];
/** By `RotationOrder`. The first axis turns first. */
export const ROTATION_ORDERS: readonly string[] = ['XYZ', 'XZY', 'YZX', 'YXZ', 'ZXY', 'ZYX'];

/** Values of a camera's `ApertureMode` and `GateFit`. */
export const APERTURE = { both: 0, horizontal: 1, vertical: 2, focalLength: 3 };
export const GATE = { none: 0, vertical: 1, horizontal: 2, fill: 3, overscan: 4 };
/** Blender reads and writes `FocusDistance` in thousandths of the file's unit, and others in whole ones. */
export const BLENDER_FOCUS_SCALE = 0.001;
/** Our own property of a camera, which says which of the two it is. */
export const FOCUS_SCALE = 'FocusDistanceScale';
