/** The addresses whose meaning is known, and the devices with a pose that they feed. */
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import { hpbFromQuat, newQuat, normaliseQuat, quatFromAxes, rotateVector } from '../../../core/math/rotation.ts';
import type { DeviceDeclaration, ManagerHost } from '../kit/driver.ts';
import { HOLDS } from './options.ts';

/** How one address fills a device. */
export interface Route {
  device: DeviceDeclaration;
  /** Where in the device's values it writes. */
  at: number;
  /** How many numbers it needs. */
  count: number;
  /** Gives nothing for numbers that make no sense. Without it they are used as they are. */
  convert?(numbers: number[]): number[] | undefined;
}

/** Every device starts with `HPB`, and `XYZ` follows if it has a position. */
export const HPB_AT = 0;
export const XYZ_AT = 3;

const HPB: TrackSpec = { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' };
const POSE: TrackSpec[] = [HPB, { name: 'XYZ', type: 'vector', min: -3, max: 3, unit: 'm' }];

const CUSTOM: DeviceDeclaration = { key: 'pose', name: 'OSC Pose', tracks: POSE };
export const CAMERA: DeviceDeclaration = {
  key: 'camera',
  name: 'OSC Camera',
  tracks: [
    ...POSE,
    { name: 'FocalLength', type: 'scalar', min: 0, max: 200, unit: 'mm' },
    { name: 'FocusDistance', type: 'scalar', min: 0, max: 30, unit: 'm' },
    { name: 'FStop', type: 'scalar', min: 0, max: 22 },
    { name: 'SensorWidth', type: 'scalar', min: 0, max: 70, unit: 'mm' },
    { name: 'SensorHeight', type: 'scalar', min: 0, max: 70, unit: 'mm' },
    { name: 'Frame', type: 'scalar', min: 0, max: 1000, derived: true },
  ],
};

/** Further outputs of one studio number their prefix. */
const BACKLOT = /^\/backlot(\d{0,3})\/(\w+)$/;
const CAMERA_FIELDS = [
  ['rotation', HPB_AT, 3],
  ['position', XYZ_AT, 3],
  ['focal', 6, 1],
  ['focus', 7, 1],
  ['fstop', 8, 1],
  ['sensor', 9, 2],
  ['frame', 11, 1],
] as const;

const ZIG_SIM = /^(?:\/ZIGSIM)?\/([^/\p{Cc}]{1,40})\/quaternion$/u;

export function router(options: ManagerHost['options']): (address: string) => Route | undefined {
  const hold = HOLDS[String(options.Hold)] ?? HOLDS.Portrait;
  const phone = (key: string, name: string, order = 'XYZW'): Route => ({
    device: { key, name, tracks: [HPB] },
    at: HPB_AT,
    count: 4,
    convert: (numbers) => phoneAngles(inOrder(numbers, order, 'XYZW'), hold),
  });
  const order = String(options.RotationOrder);
  const routes = new Map<string, Route>([
    ['/gyrosc/quat', phone('gyrosc', 'GyrOSC', 'WXYZ')],
    // Apart, because the two differ in heading and a phone may send both.
    ['/rotationvector', phone('rotationvector', 'Sensors2OSC')],
    ['/gamerotationvector', phone('gamerotationvector', 'Sensors2OSC Game')],
    [String(options.PositionAddress).trim(), { device: CUSTOM, at: XYZ_AT, count: 3 }],
    [
      String(options.RotationAddress).trim(),
      { device: CUSTOM, at: HPB_AT, count: order.length, convert: (numbers) => angles(numbers, order) },
    ],
  ]);
  return (address) => {
    const id = ZIG_SIM.exec(address)?.[1];
    return routes.get(address) ?? (id === undefined ? cameraRoute(address) : phone(`zigsim/${id}`, 'ZIG SIM'));
  };
}

function cameraRoute(address: string): Route | undefined {
  const [, number, field] = BACKLOT.exec(address) ?? [];
  const found = CAMERA_FIELDS.find(([name]) => name === field);
  if (!found) return undefined;
  const device = { ...CAMERA, key: CAMERA.key + number, name: `${CAMERA.name} ${number}`.trim() };
  return { device, at: found[1], count: found[2] };
}

function inOrder(numbers: number[], sent: string, wanted: string): number[] {
  return [...wanted].map((letter) => numbers[sent.indexOf(letter)]);
}

function angles(numbers: number[], order: string): number[] | undefined {
  if (!order.includes('W')) return inOrder(numbers, order, 'HPB');
  if (!numbers.some(Boolean)) return undefined;
  const hpb = [0, 0, 0];
  hpbFromQuat(hpb, 0, newQuat(...inOrder(numbers, order, 'XYZW')));
  return hpb;
}

/** A phone's attitude turns its own axes into a right-handed world with Z up. */
function phoneAngles(attitude: number[], hold: readonly number[]): number[] | undefined {
  if (!attitude.some(Boolean)) return undefined;
  const turn = normaliseQuat(newQuat(...attitude));
  const axes = [...hold, 0, 0, -1];
  for (let at = 0; at < axes.length; at += 3) {
    rotateVector(axes, at, turn, axes, at);
    [axes[at + 1], axes[at + 2]] = [axes[at + 2], axes[at + 1]];
  }
  const hpb = [0, 0, 0];
  hpbFromQuat(hpb, 0, quatFromAxes(turn, axes, 0, 3, 6));
  return hpb;
}
