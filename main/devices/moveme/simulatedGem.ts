import {
  invertQuat,
  multiplyQuat,
  newQuat,
  quatFromHpb,
  rotateVector,
  type Quat,
} from '../../../core/math/rotation.ts';
import type { Vec3 } from '../../../core/math/scalar.ts';
import { handheldButtons, handheldPose } from '../kit/handheld.ts';
import { colorOf } from './hue.ts';
import { Code, Flag, Motion, motionAt, Sphere, sphereAt, Status, statusAt, TrackingFlag } from './protocol.ts';
import { Hue } from './requests.ts';

export const SIMULATED_SLOT = 0;

const CALIBRATION_SECONDS = 0.6;
const DEFAULT_HUE = 300;
/** From the sphere to the middle of the handle, in the console's axes and millimetres. */
const HANDLE = [0, 0, 90];
/** Rates are differences over this many seconds. */
const STEP = 0.001;
/** The motor's shake at full strength, in millimetres. */
const SHAKE = 0.6;
const SHAKE_HZ = 37;

interface WirePose {
  sphere: number[];
  handle: number[];
  orientation: Quat;
}

/** The simulator's controller, which starts out calibrated and tracked. Times are seconds since the simulator started. */
export class SimulatedGem {
  rumble = 0;
  #calibratedAt = 0;
  #hue: number | undefined = DEFAULT_HUE;
  #color = colorOf(DEFAULT_HUE);

  calibrate(time: number): void {
    this.reset();
    this.#calibratedAt = time + CALIBRATION_SECONDS;
  }

  reset(): void {
    this.forceColor([0, 0, 0]);
    this.#calibratedAt = Infinity;
  }

  /** As on a console, this ends tracking until a hue is requested. */
  forceColor(color: Vec3): void {
    this.#color = color;
    this.#hue = undefined;
  }

  trackHue(hue: number, time: number): void {
    if (time < this.#calibratedAt) return;
    if (hue === Hue.doNotTrack) this.#hue = undefined;
    else this.#hue = hue < 360 ? hue : (this.#hue ?? DEFAULT_HUE);
    if (this.#hue !== undefined) this.#color = colorOf(this.#hue);
  }

  write(packet: Buffer, time: number): void {
    const code = this.#code(time);
    const status = statusAt(SIMULATED_SLOT);
    packet.writeUInt32BE(1, status + Status.connected);
    packet.writeUInt32BE(code, status + Status.code);
    const flags = time < this.#calibratedAt ? 0 : Flag.calibrationOccurred | Flag.calibrationSucceeded;
    packet.writeUInt32BE(flags, status + Status.flags);

    const sphere = sphereAt(SIMULATED_SLOT);
    packet.writeUInt32BE(code === Code.tracking ? 1 : 0, sphere + Sphere.tracking);
    packet.writeUInt32BE(this.#hue ?? 0, sphere + Sphere.hue);
    writeFloats(packet, sphere + Sphere.color, this.#color);

    const motion = motionAt(SIMULATED_SLOT);
    const { buttons, trigger } = handheldButtons(time);
    packet.writeUInt16BE(buttons, motion + Motion.buttons);
    packet.writeUInt16BE(trigger, motion + Motion.trigger);
    packet.writeBigInt64BE(BigInt(Math.round(time * 1e6)), motion + Motion.timestamp);
    if (code !== Code.tracking) return;
    packet.writeUInt32BE(TrackingFlag.tracked | TrackingFlag.visible, motion + Motion.trackingFlags);
    this.#writeMotion(packet, motion, time);
  }

  #code(time: number): number {
    if (this.#calibratedAt === Infinity) return Code.notCalibrated;
    if (time < this.#calibratedAt) return Code.calibrating;
    return this.#hue === undefined ? Code.hueNotSet : Code.tracking;
  }

  #writeMotion(packet: Buffer, at: number, time: number): void {
    const [before, now, after] = [time - STEP, time, time + STEP].map((instant) => this.#pose(instant));
    const writeRates = (velocity: number, acceleration: number, first: number[], second: number[]): void => {
      for (let axis = 0; axis < 3; axis++) {
        packet.writeFloatBE((first[axis] + second[axis]) / (2 * STEP), at + velocity + 4 * axis);
        packet.writeFloatBE((second[axis] - first[axis]) / STEP ** 2, at + acceleration + 4 * axis);
      }
    };
    writeFloats(packet, at + Motion.position, now.sphere);
    writeFloats(packet, at + Motion.handlePosition, now.handle);
    writeFloats(packet, at + Motion.orientation, now.orientation);
    writeRates(Motion.velocity, Motion.acceleration, shift(before.sphere, now.sphere), shift(now.sphere, after.sphere));
    writeRates(
      Motion.handleVelocity,
      Motion.handleAcceleration,
      shift(before.handle, now.handle),
      shift(now.handle, after.handle),
    );
    writeRates(Motion.angularVelocity, Motion.angularAcceleration, turn(before, now), turn(now, after));
  }

  #pose(time: number): WirePose {
    const { position, hpb } = handheldPose(time);
    const shake = ((SHAKE * this.rumble) / 255) * Math.sin(2 * Math.PI * SHAKE_HZ * time);
    const sphere = [1000 * position[0], 1000 * position[1] + shake, -1000 * position[2]];
    const [x, y, z, w] = quatFromHpb(newQuat(), hpb);
    const orientation = newQuat(-x, -y, z, w);
    const offset = [0, 0, 0];
    rotateVector(offset, 0, orientation, HANDLE);
    return { sphere, handle: sphere.map((value, axis) => value + offset[axis]), orientation };
  }
}

function shift(from: number[], to: number[]): number[] {
  return to.map((value, axis) => value - from[axis]);
}

/** A small turn, in radians about each of the room's axes. */
function turn(from: WirePose, to: WirePose): number[] {
  const change = invertQuat(newQuat(), from.orientation);
  multiplyQuat(change, to.orientation, change);
  return [2 * change[0], 2 * change[1], 2 * change[2]];
}

function writeFloats(packet: Buffer, at: number, values: Iterable<number>): void {
  for (const value of values) at = packet.writeFloatBE(value, at);
}
