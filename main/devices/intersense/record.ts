/** The 44-byte, little-endian records of an InterSense tracker's UDP broadcast. */

export const DEFAULT_PORT = 5001;
export const RECORD_SIZE = 44;
export const START = 0xff;
export const STATION_COUNT = 8;
/** Of buttons, and of analog channels. */
export const CONTROL_COUNT = 8;
export const ANALOG_CENTRE = 127;

export const Type = { station: 1, lens: 2 } as const;
export const Head = { start: 0, type: 1, sequence: 2, checksum: 3, size: 4 } as const;

/** X is forward, Y right and Z down, in metres. Positive yaw turns right, pitch looks up and roll drops the right. */
export const Station = {
  model: 4,
  number: 5,
  quality: 6,
  buttons: 7,
  analogs: 8,
  yaw: 16,
  pitch: 20,
  roll: 24,
  x: 28,
  y: 32,
  z: 36,
  time: 40,
} as const;

export const Lens = {
  number: 4,
  apertureEncoder: 12,
  focusEncoder: 16,
  zoomEncoder: 20,
  aperture: 28,
  focus: 32,
  fieldOfView: 36,
  nodalOffset: 40,
} as const;

/** `XYZ` and `HPB` in the stage's axes, each component as a field and its sign. */
export const POSE_FIELDS = [
  [Station.y, 1],
  [Station.z, -1],
  [Station.x, 1],
  [Station.yaw, 1],
  [Station.pitch, -1],
  [Station.roll, -1],
] as const;

export function checksum(record: Buffer): number {
  let sum = 0;
  for (let at = Head.size; at < RECORD_SIZE; at++) sum += record[at];
  return sum & 0xff;
}
