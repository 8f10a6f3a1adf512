/** The layout of Move.me's state datagram. Everything is big-endian; lengths are millimetres, angles radians. */
export const DEFAULT_PORT = 7899;
export const GEM_COUNT = 4;
export const NAV_COUNT = 7;

export const MAGIC = 0xff0000dd;
export const VERSION = 1;
export const STATE_CODE = 1;
export const HEADER_SIZE = 20;
/** Where the data ends. A console may pad it. */
export const STATE_SIZE = 2148;

export const Header = { magic: 0, version: 4, code: 8, length: 12, index: 16, delay: 28, cameraPaused: 36 } as const;

/** Where each block of a controller starts. */
export const statusAt = (slot: number): number => 40 + 16 * slot;
export const motionAt = (slot: number): number => 104 + 176 * slot;
export const laserPointerAt = (slot: number): number => 1000 + 12 * slot;
export const sphereAt = (slot: number): number => 2000 + 20 * slot;
export const positionPointerAt = (slot: number): number => 2100 + 12 * slot;
export const navStatusAt = (pad: number): number => 1048 + 4 * pad;
export const navWordAt = (pad: number, word: number): number => 1080 + 132 * pad + 2 * word;

export const Status = { connected: 0, code: 4, flags: 12 } as const;
export const Pointer = { valid: 0, x: 4 } as const;
export const Sphere = { tracking: 0, hue: 4, color: 8 } as const;
export const Motion = {
  position: 0,
  velocity: 16,
  acceleration: 32,
  orientation: 48,
  angularVelocity: 64,
  angularAcceleration: 80,
  handlePosition: 96,
  handleVelocity: 112,
  handleAcceleration: 128,
  buttons: 144,
  trigger: 146,
  timestamp: 152,
  trackingFlags: 168,
} as const;

export const Code = {
  tracking: 0,
  notConnected: 1,
  notCalibrated: 2,
  calibrating: 3,
  computingColors: 4,
  hueNotSet: 5,
  noVideo: 6,
  controllerNotCalibrated: 8,
} as const;

export const Flag = {
  calibrationOccurred: 0x01,
  calibrationSucceeded: 0x02,
  failedSphereNotFound: 0x04,
  failedMoved: 0x08,
  failedBrightLight: 0x10,
} as const;

export const TrackingFlag = { tracked: 1, visible: 2 } as const;
