import { hpbNearest, multiplyQuat, newQuat, quatFromHpb, rotateVector } from '../../math/rotation.ts';
import { clamp, RADIANS } from '../../math/scalar.ts';
import { cross } from '../../math/transform.ts';
import { ELAPSED, type NodeType } from '../nodeType.ts';
import { rose } from './logic.ts';
import { copy3, isOn, rotation, scalar, vector } from './sockets.ts';

const turn = newQuat();
const step = newQuat();
/** Four vectors of working room. */
const work = new Float64Array(12);
const pose = [vector('Position'), rotation('Rotation')];

/** Offsets in a Camera Rig's state. The first is the flag that the Recentre command sets. */
const RIG = { asked: 0, started: 1, button: 2, yaw: 3, bank: 4, position: 5, angles: 8, size: 11 };
/** In metres or degrees. */
const ROUNDING = 1e-10;

/** Moves an output on by a step. One that is simply the scaled input stays exactly that, and gathers no rounding. */
function follow(v: Float64Array, out: number, step: number, input: number, scale: number): void {
  const moved = v[out] + step * scale;
  v[out] = step !== 0 && Math.abs(moved - input * scale) < ROUNDING ? input * scale : moved;
}

const cameraRig: NodeType = {
  type: 'CameraRig',
  label: 'Camera Rig',
  category: 'Stage',
  help:
    'Scales or locks each axis of a tracked pose. While Clutch is held you move and the camera does not. Recentre ' +
    'takes it to Home, facing forward. Changing a setting never makes it jump.',
  inputs: [
    ...pose,
    vector('Move scale', 1),
    rotation('Turn scale', 1),
    vector('Lock XYZ'),
    rotation('Lock HPB'),
    scalar('Level horizon'),
    scalar('Clutch'),
    scalar('Recentre'),
    vector('Home'),
  ],
  outputs: pose,
  state: RIG.size,
  recentres: true,
  build({ inputs, outputs: [position, angles], state }) {
    const [trackedAt, trackedTurn, moveScale, turnScale, moveLock, turnLock, level, clutch, recentre, home] = inputs;
    const [lastAt, lastTurn, yaw, bank] = [state + RIG.position, state + RIG.angles, state + RIG.yaw, state + RIG.bank];
    return (v) => {
      if (v[state + RIG.started] === 0) {
        v[state + RIG.started] = 1;
        copy3(v, lastAt, trackedAt);
        copy3(v, lastTurn, trackedTurn);
        for (let axis = 0; axis < 3; axis++) {
          v[position + axis] = v[trackedAt + axis] * v[moveScale + axis];
          v[angles + axis] = v[trackedTurn + axis] * v[turnScale + axis];
        }
        v[bank] = v[angles + 2];
      }
      for (let axis = 0; axis < 3; axis++) {
        work[axis] = v[trackedAt + axis] - v[lastAt + axis];
        work[3 + axis] = v[lastTurn + axis];
      }
      copy3(v, lastAt, trackedAt);
      hpbNearest(v, lastTurn, quatFromHpb(turn, v, trackedTurn));
      v[angles + 2] = v[bank];

      if (isOn(v[clutch])) {
        // The room turns with the performer, so that forward stays forward afterwards.
        v[yaw] -= v[lastTurn] - work[3];
      } else {
        work[6] = v[yaw];
        work[7] = work[8] = 0;
        rotateVector(work, 0, quatFromHpb(turn, work, 6), work);
        for (let axis = 0; axis < 3; axis++) {
          if (!isOn(v[moveLock + axis]))
            follow(v, position + axis, work[axis], v[trackedAt + axis], v[moveScale + axis]);
          if (!isOn(v[turnLock + axis]))
            follow(v, angles + axis, v[lastTurn + axis] - work[3 + axis], v[trackedTurn + axis], v[turnScale + axis]);
        }
      }
      if (rose(v, recentre, state + RIG.button) || v[state + RIG.asked] === 1) {
        v[state + RIG.asked] = 0;
        v[yaw] = -v[lastTurn];
        copy3(v, position, home);
        v[angles] = 0;
        for (let axis = 1; axis < 3; axis++) {
          v[angles + axis] = isOn(v[turnLock + axis]) ? 0 : v[lastTurn + axis] * v[turnScale + axis];
        }
      }
      v[bank] = v[angles + 2];
      if (isOn(v[level])) v[angles + 2] = 0;
    };
  },
};

/** The exact path of a steady move and turn in the item's own frame: a helix. */
function flyFree(v: Float64Array, from: number, velocity: number, spin: number, out: number): void {
  const dt = v[ELAPSED];
  work[0] = v[spin + 1] * RADIANS * dt;
  work[1] = v[spin] * RADIANS * dt;
  work[2] = v[spin + 2] * RADIANS * dt;
  for (let axis = 0; axis < 3; axis++) work[3 + axis] = v[velocity + axis] * dt;
  const angle = Math.sqrt(work[0] ** 2 + work[1] ** 2 + work[2] ** 2);
  const tiny = angle < 1e-4;
  const bend = tiny ? 1 / 2 : (1 - Math.cos(angle)) / angle ** 2;
  const twist = tiny ? 1 / 6 : (angle - Math.sin(angle)) / angle ** 3;
  cross(work, 6, work, 0, 3);
  cross(work, 9, work, 0, 6);
  for (let axis = 0; axis < 3; axis++) {
    work[3 + axis] += bend * work[6 + axis] + twist * work[9 + axis];
    step[axis] = angle > 0 ? (work[axis] * Math.sin(angle / 2)) / angle : 0;
  }
  step[3] = Math.cos(angle / 2);
  rotateVector(work, 3, quatFromHpb(turn, v, from), work, 3);
  copy3(v, out, from);
  // At rest the angles are passed on untouched, so that nothing drifts however long it stands.
  if (angle > 0) hpbNearest(v, out, multiplyQuat(turn, turn, step));
}

/** Heading turns about the vertical, as on a tripod, and pitch stops at straight up and down. */
function flyLevel(v: Float64Array, from: number, velocity: number, spin: number, out: number): void {
  for (let axis = 0; axis < 3; axis++) v[out + axis] = v[from + axis] + v[spin + axis] * v[ELAPSED];
  v[out + 1] = clamp(v[out + 1], Math.min(-90, v[from + 1]), Math.max(90, v[from + 1]));
  for (let axis = 0; axis < 3; axis++) {
    work[axis] = (v[from + axis] + v[out + axis]) / 2;
    work[3 + axis] = v[velocity + axis] * v[ELAPSED];
  }
  rotateVector(work, 3, quatFromHpb(turn, work), work, 3);
}

const fly: NodeType = {
  type: 'Fly',
  label: 'Fly',
  category: 'Stage',
  help:
    'Moves a pose on by a Velocity (m/s) and a Turn (heading, pitch and bank, °/s) in its own frame. Feed it the ' +
    "trait's last pose from a Studio Trait node.",
  inputs: [...pose, vector('Velocity'), vector('Turn')],
  outputs: pose,
  options: [{ name: 'Turning', kind: 'choice', choices: ['Free', 'Level'] }],
  timed: true,
  build({ inputs: [position, angles, velocity, spin], outputs: [moved, turned], option }) {
    const advance = option('Turning') === 'Level' ? flyLevel : flyFree;
    return (v) => {
      advance(v, angles, velocity, spin, turned);
      for (let axis = 0; axis < 3; axis++) v[moved + axis] = v[position + axis] + work[3 + axis];
    };
  },
};

export const cameraNodes: NodeType[] = [cameraRig, fly];
