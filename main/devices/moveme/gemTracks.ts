/** A motion controller's tracks. The console is right-handed with +Z towards the performer, so Z is mirrored. */
import { buttonTrack, trackLayout, type TrackSpec } from '../../../core/devices/tracks.ts';
import { hpbFromQuat, newQuat, normaliseQuat } from '../../../core/math/rotation.ts';
import { DEGREES } from '../../../core/math/scalar.ts';
import { Button } from '../kit/moveButtons.ts';
import { hasPose, isPointerValid, isVisible, readFloats } from './packet.ts';
import { laserPointerAt, Motion, motionAt, Pointer, positionPointerAt } from './protocol.ts';

interface VectorField {
  track: TrackSpec;
  field: number;
  /** What X and Y are multiplied by. Z takes the opposite. */
  scale: number;
}

const METRES = 0.001;
/** A mirror reverses the sense of turns about the two axes that it keeps. */
const TURN = -DEGREES;

function place(name: string, field: number): VectorField {
  return { track: { name, type: 'vector', min: -3, max: 3, unit: 'm' }, field, scale: METRES };
}

function rate(name: string, field: number, scale: number, max: number, unit: string): VectorField {
  return { track: { name, type: 'vector', min: -max, max, unit, rest: 0 }, field, scale };
}

const SPHERE = place('XYZ', Motion.position);
const OTHER_VECTORS = [
  place('HandleXYZ', Motion.handlePosition),
  rate('Velocity', Motion.velocity, METRES, 5, 'm/s'),
  rate('Acceleration', Motion.acceleration, METRES, 30, 'm/s²'),
  rate('AngularVelocity', Motion.angularVelocity, TURN, 720, '°/s'),
  rate('AngularAcceleration', Motion.angularAcceleration, TURN, 7200, '°/s²'),
  rate('HandleVelocity', Motion.handleVelocity, METRES, 5, 'm/s'),
  rate('HandleAcceleration', Motion.handleAcceleration, METRES, 30, 'm/s²'),
];

function pointerTracks(name: string): TrackSpec[] {
  const axis = (letter: string): TrackSpec => ({ name: name + letter, type: 'scalar', min: -1, max: 1 });
  return [buttonTrack(`${name}Valid`), axis('X'), axis('Y')];
}

export const GEM_TRACKS: readonly TrackSpec[] = [
  SPHERE.track,
  { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
  ...Object.keys(Button).map(buttonTrack),
  { name: 'TPressure', type: 'scalar', min: 0, max: 255, rest: 0 },
  ...[
    buttonTrack('Visible'),
    buttonTrack('Tracking'),
    ...OTHER_VECTORS.map(({ track }) => track),
    ...pointerTracks('Laser'),
    ...pointerTracks('Pointer'),
  ].map((track) => ({ ...track, derived: true })),
];

const { offsets } = trackLayout(GEM_TRACKS);
const AT = Object.fromEntries(GEM_TRACKS.map(({ name }, index) => [name, offsets[index]]));
const VECTORS = [SPHERE, ...OTHER_VECTORS].map((vector) => ({
  field: vector.field,
  scale: vector.scale,
  at: AT[vector.track.name],
  holds: vector.track.rest === undefined,
}));
const BUTTONS = Object.entries(Button).map(([name, mask]) => ({ at: AT[name], mask }));
const orientation = newQuat();

/** Updates `values` from a checked packet. Without a measured pose, places and angles hold and rates are zero. */
export function readGem(values: Float64Array, packet: Buffer, slot: number): void {
  const motion = motionAt(slot);
  const pressed = packet.readUInt16BE(motion + Motion.buttons);
  for (let index = 0; index < BUTTONS.length; index++)
    values[BUTTONS[index].at] = pressed & BUTTONS[index].mask ? 1 : 0;
  values[AT.TPressure] = Math.min(255, packet.readUInt16BE(motion + Motion.trigger));

  const measured = hasPose(packet, slot);
  values[AT.Visible] = isVisible(packet, slot) ? 1 : 0;
  values[AT.Tracking] = measured ? 1 : 0;
  for (let index = 0; index < VECTORS.length; index++) {
    const vector = VECTORS[index];
    if (measured) readVector(values, packet, motion, vector);
    else if (!vector.holds) values.fill(0, vector.at, vector.at + 3);
  }
  if (measured) readOrientation(values, packet, motion + Motion.orientation);
  readPointer(values, AT.LaserValid, packet, laserPointerAt(slot), measured);
  readPointer(values, AT.PointerValid, packet, positionPointerAt(slot), measured);
}

/** Adding zero turns -0 into 0. */
function readVector(values: Float64Array, packet: Buffer, motion: number, vector: (typeof VECTORS)[number]): void {
  const { field, scale, at } = vector;
  readFloats(values, at, packet, motion + field, 3);
  values[at] = values[at] * scale + 0;
  values[at + 1] = values[at + 1] * scale + 0;
  values[at + 2] = values[at + 2] * -scale + 0;
}

function readOrientation(values: Float64Array, packet: Buffer, from: number): void {
  readFloats(orientation, 0, packet, from, 4);
  orientation[0] *= -1;
  orientation[1] *= -1;
  // Four zeros are no rotation at all.
  if (Number.isFinite(normaliseQuat(orientation)[3])) hpbFromQuat(values, AT.HPB, orientation);
}

function readPointer(values: Float64Array, at: number, packet: Buffer, from: number, measured: boolean): void {
  const valid = measured && isPointerValid(packet, from);
  values[at] = valid ? 1 : 0;
  if (valid) readFloats(values, at + 1, packet, from + Pointer.x, 2);
}
