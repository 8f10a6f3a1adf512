/** What a gem's status means to the person holding it. */
import type { Health, HealthLevel } from '../../../core/devices/info.ts';
import { Code, Flag } from './protocol.ts';

const health = (level: HealthLevel, status: string, advice?: string): Health => ({ level, status, advice });
const blind = (state: Health): Health => ({ ...state, blind: true });

const CALIBRATE = 'Point it at the PlayStation Eye, hold it still and click Calibrate.';
const REJOIN =
  'It can only join while no client is connected: disable this manager, press its PS button, then enable the manager.';

export const NO_CONSOLE = health('waiting', 'waiting for the console');
export const NOT_CONNECTED = health(
  'waiting',
  'not connected',
  `The console has no controller in this slot. ${REJOIN}`,
);
export const SWITCHED_OFF = health(
  'warning',
  'switched off',
  `A controller switches off after about ten idle minutes. ${REJOIN}`,
);

const TRACKING = health('ok', 'tracking');
const HIDDEN = blind(
  health(
    'warning',
    'sphere hidden',
    'The PlayStation Eye cannot see the sphere. The last pose holds until it is back in view; buttons still work.',
  ),
);
const NOT_CALIBRATED = health('warning', 'not calibrated', CALIBRATE);
const NOT_TRACKING = blind(health('warning', 'not tracking', CALIBRATE));
const BY_CODE = new Map<number, Health>([
  [Code.calibrating, health('waiting', 'calibrating', 'Keep it still and pointed at the PlayStation Eye.')],
  [Code.computingColors, health('waiting', 'choosing a colour')],
  [Code.hueNotSet, health('warning', 'no colour to track', 'Choose a sphere colour, or click Calibrate.')],
  [
    Code.noVideo,
    blind(health('error', 'no camera picture', 'Check that the PlayStation Eye is plugged into the console.')),
  ],
  [Code.controllerNotCalibrated, NOT_CALIBRATED],
]);

const FAILURES = [
  { flag: Flag.failedSphereNotFound, reason: 'the sphere was not found' },
  { flag: Flag.failedMoved, reason: 'the controller moved' },
  { flag: Flag.failedBrightLight, reason: 'the room is too bright' },
].map(({ flag, reason }) => ({
  flag,
  reason,
  health: health('warning', 'not calibrated', `Calibration failed: ${reason}. ${CALIBRATE}`),
}));

const WARNINGS: [flag: number, text: string][] = [
  [0x20, 'moved during calibration'],
  [0x40, 'bright light'],
  [0x80, 'lighting changed'],
  [0x100, 'wrong zoom setting on the camera'],
  [0x200, 'camera tilted since calibration'],
  [0x400, 'varying magnetic field'],
  [0x800, 'weak magnetic field'],
  [0x1000, 'very colourful room'],
  [0x2000, 'sphere colour clashes with the room'],
];

/** For a connected gem. Always one of a few constant objects. */
export function gemHealth(code: number, flags: number, measured: boolean): Health {
  if (code === Code.tracking) return measured ? TRACKING : HIDDEN;
  if (code !== Code.notCalibrated) return BY_CODE.get(code) ?? NOT_TRACKING;
  for (let index = 0; index < FAILURES.length; index++) if (flags & FAILURES[index].flag) return FAILURES[index].health;
  return NOT_CALIBRATED;
}

export function gemDetails(code: number, flags: number, hue: number | undefined): Record<string, string> {
  if (code === Code.notConnected) return {};
  const warnings = WARNINGS.filter(([flag]) => flags & flag).map(([, text]) => text);
  return {
    Calibration: describeCalibration(code, flags),
    'Tracked hue': hue === undefined ? 'none' : `${hue}°`,
    ...(warnings.length > 0 && { Warnings: warnings.join(', ') }),
  };
}

function describeCalibration(code: number, flags: number): string {
  if (code === Code.calibrating) return 'in progress';
  const needed = code === Code.notCalibrated || code === Code.controllerNotCalibrated;
  if (code === Code.tracking || (!needed && flags & Flag.calibrationSucceeded)) return 'succeeded';
  const failure = FAILURES.find(({ flag }) => flags & flag);
  return failure ? `failed: ${failure.reason}` : 'not done';
}
