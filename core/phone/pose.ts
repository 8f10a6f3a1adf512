/** From a browser's sensors to the pose of the phone's back camera, in the stage's axes. */
import { multiplyQuat, newQuat, rotateVector, type Quat } from '../math/rotation.ts';
import { DEGREES, RADIANS } from '../math/scalar.ts';

export type Triple = [number, number, number];

export interface Pose {
  position: Triple;
  turn: Quat;
}

const [X, Y, Z] = [0, 1, 2];

function about(axis: number, degrees: number): Quat {
  const turn = newQuat(0, 0, 0, Math.cos((degrees * RADIANS) / 2));
  turn[axis] = Math.sin((degrees * RADIANS) / 2);
  return turn;
}

function turned(turn: Quat, vector: Triple): Triple {
  const out: Triple = [0, 0, 0];
  rotateVector(out, 0, turn, vector);
  return out;
}

/** WebXR is right-handed with Y up and looks along -Z, so the stage is its mirror image in Z. */
export function poseFromWebXr([x, y, z]: Triple, turn: ArrayLike<number>): Pose {
  return { position: [x, y, -z], turn: newQuat(-turn[0], -turn[1], turn[2], turn[3]) };
}

/**
 * Device orientation is Rz(alpha)·Rx(beta)·Ry(gamma) in east, north, up, whichever way the page is shown.
 * `screenAngle` is how far the phone was turned anticlockwise to show it upright. North becomes heading 0.
 */
export function poseFromOrientation(alpha: number, beta: number, gamma: number, screenAngle: number): Pose {
  const turns = [about(X, -90), about(Z, alpha), about(X, beta), about(Y, gamma), about(Z, -screenAngle)];
  const whole = turns.reduce((product, next) => multiplyQuat(product, product, next));
  return poseFromWebXr([0, 0, 0], whole);
}

/** Where the camera faces along the floor. Looking straight down or up, the top of the picture tells. */
export function headingOf(turn: Quat): number {
  const forward = turned(turn, [0, 0, 1]);
  if (Math.abs(forward[Y]) < 0.99) return Math.atan2(forward[X], forward[Z]) * DEGREES;
  const top = turned(turn, [0, -Math.sign(forward[Y]), 0]);
  return Math.atan2(top[X], top[Z]) * DEGREES;
}

/** Places a sensor's arbitrary origin on the stage. It only ever turns about the vertical, so the horizon stays true. */
export class PoseTracker {
  pose: Pose = { position: [0, 0, 0], turn: newQuat() };
  #anchor: { yaw: Quat; sensed: Triple } | undefined;

  /** The next reading continues from this position and heading. For when the sensor's origin has changed. */
  continueFrom(pose = this.pose): void {
    this.pose = pose;
    this.#anchor = undefined;
  }

  recentre(): void {
    this.continueFrom({ position: [0, 0, 0], turn: newQuat() });
  }

  sense({ position, turn }: Pose): void {
    this.#anchor ??= { yaw: about(Y, headingOf(this.pose.turn) - headingOf(turn)), sensed: position };
    const { yaw, sensed } = this.#anchor;
    this.#anchor.sensed = position;
    this.#shift(turned(yaw, [position[X] - sensed[X], position[Y] - sensed[Y], position[Z] - sensed[Z]]));
    this.pose.turn = multiplyQuat(newQuat(), yaw, turn);
  }

  /** Moves by metres to the right, up and forward. Forward is level, however the camera tilts. */
  walk(step: Triple): void {
    this.#shift(turned(about(Y, headingOf(this.pose.turn)), step));
  }

  #shift(step: Triple): void {
    this.pose.position = this.pose.position.map((value, axis) => value + step[axis]) as Triple;
  }
}
