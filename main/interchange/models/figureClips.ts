/** How the figure stands, walks and sits. It faces +Z, with its left along +X, and its legs are placed by their ankles. */
import { Euler, Quaternion } from 'three';
import { RADIANS, type Vec3 } from '../../../core/math/scalar.ts';
import { FIGURE_PACE } from '../../../core/model/figure.ts';
import type { ModelClip, ModelNode, ModelTrack } from '../kit/model.ts';

export const LEG = { hips: 0.98, socket: 0.06, thigh: 0.43, shin: 0.42, ankle: 0.07 };

const RATE = 30;
const STRIDE_SECONDS = 1.1;
/** The share of a stride for which a foot is on the ground. */
const STANCE = 0.6;

/** Where an ankle is, and how far the toes point down. */
interface Foot {
  y: number;
  z: number;
  pitch: number;
}

interface Stance {
  hips: { y: number; z: number };
  /** Left, then right. */
  feet: [Foot, Foot];
  /** Degrees forward. */
  arms: [number, number];
  elbows: number;
  lean: number;
  twist: number;
}

const ease = (u: number): number => (u <= 0 ? 0 : u >= 1 ? 1 : u * u * (3 - 2 * u));
const PLANTED: Foot = { y: LEG.ankle, z: 0, pitch: 0 };

/** Degrees about X, Y and Z, by joint. */
function anglesOf({ hips, feet, arms, elbows, lean, twist }: Stance): Record<string, Vec3> {
  const angles: Record<string, Vec3> = {
    Spine: [lean / 2, twist / 2, 0],
    Spine1: [lean / 2, twist / 2, 0],
    Head: [-lean * 0.7, -twist, 0],
  };
  ['Left', 'Right'].forEach((side, index) => {
    const { thigh, shin } = LEG;
    const [down, ahead] = [hips.y - LEG.socket - feet[index].y, feet[index].z - hips.z];
    const reach = Math.min(Math.hypot(down, ahead), thigh + shin);
    const corner = (a: number, b: number, across: number): number =>
      Math.acos(Math.max(-1, Math.min(1, (a * a + b * b - across * across) / (2 * a * b)))) / RADIANS;
    const raised = Math.atan2(ahead, down) / RADIANS + corner(thigh, reach, shin);
    const bent = 180 - corner(thigh, shin, reach);
    const outward = index === 0 ? 1 : -1;
    angles[`${side}UpLeg`] = [-raised, 0, 0];
    angles[`${side}Leg`] = [bent, 0, 0];
    angles[`${side}Foot`] = [raised - bent + feet[index].pitch, 0, 0];
    angles[`${side}Arm`] = [-arms[index], 0, -82 * outward];
    angles[`${side}ForeArm`] = [0, -elbows * outward, 0];
  });
  return angles;
}

function standing(u: number): Stance {
  const breath = Math.sin(2 * Math.PI * u);
  const arm = 2 + breath;
  return {
    hips: { y: LEG.hips - 0.004, z: 0 },
    feet: [PLANTED, PLANTED],
    arms: [arm, arm],
    elbows: 10,
    lean: breath,
    twist: 0,
  };
}

/** A planted foot goes back at the figure's pace, so it stands still when the figure is moved at that. */
function stepping(phase: number): Foot {
  const [front, travel] = [0.29, FIGURE_PACE * STRIDE_SECONDS * STANCE];
  const heel = (lift: number): Pick<Foot, 'y' | 'pitch'> => ({ y: LEG.ankle + 0.1 * lift, pitch: 32 * lift });
  if (phase < STANCE) return { z: front - (travel * phase) / STANCE, ...heel(ease((phase / STANCE - 0.6) / 0.4)) };
  const swing = (phase - STANCE) / (1 - STANCE);
  const { y, pitch } = heel(1 - ease(swing));
  return { z: front - travel * (1 - ease(swing)), y: y + 0.05 * Math.sin(Math.PI * swing), pitch };
}

function walking(u: number): Stance {
  const sway = Math.cos(2 * Math.PI * u);
  return {
    hips: { y: 0.945 - 0.022 * Math.cos(4 * Math.PI * (u - 0.03)), z: 0 },
    feet: [stepping(u % 1), stepping((u + 0.5) % 1)],
    arms: [-20 * sway, 20 * sway],
    elbows: 20,
    lean: 3,
    twist: 7 * sway,
  };
}

/** Onto a seat 0.45 m high, behind it. */
function sitting(u: number): Stance {
  const [rest, down] = [standing(0), ease(u)];
  const arm = rest.arms[0] + 14 * down + 25 * Math.sin(Math.PI * down);
  return {
    ...rest,
    hips: { y: rest.hips.y - 0.42 * down ** 1.3, z: -0.42 * down },
    arms: [arm, arm],
    elbows: rest.elbows + 48 * down,
    lean: 38 * Math.sin(Math.PI * down) + 3 * down,
  };
}

export function figureClips(skeleton: readonly ModelNode[]): ModelClip[] {
  const nodeOf = (name: string): number => skeleton.findIndex((node) => node.name === name);
  const clipOf = (name: string, seconds: number, stanceAt: (u: number) => Stance): ModelClip => {
    const frames = Math.round(seconds * RATE);
    const times = Array.from({ length: frames + 1 }, (_, frame) => (seconds * frame) / frames);
    const stances = times.map((time) => stanceAt(time / seconds));
    const angles = stances.map(anglesOf);
    const track = (joint: string, path: ModelTrack['path'], values: number[]): ModelTrack => {
      return { node: nodeOf(joint), path, interpolation: 'linear', times, values: Float32Array.from(values) };
    };
    const turn = ([x, y, z]: Vec3): number[] => [
      ...new Quaternion().setFromEuler(new Euler(x * RADIANS, y * RADIANS, z * RADIANS)),
    ];
    const turns = Object.keys(angles[0]).map((joint) =>
      track(
        joint,
        'rotation',
        angles.flatMap((pose) => turn(pose[joint])),
      ),
    );
    return {
      name,
      tracks: [
        track(
          'Hips',
          'translation',
          stances.flatMap(({ hips }) => [0, hips.y, hips.z]),
        ),
        ...turns,
      ],
    };
  };
  return [clipOf('Stand', 4, standing), clipOf('Walk', STRIDE_SECONDS, walking), clipOf('Sit', 1.6, sitting)];
}
