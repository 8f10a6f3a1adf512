/** Motion sampled frame by frame: all that an exporter is given. */
import type { ExportOptions } from '../../../core/export/options.ts';
import { hpbFromQuat, hpbNearest, newQuat } from '../../../core/math/rotation.ts';
import { rotationOf, scaleOf, TRANSLATION } from '../../../core/math/transform.ts';
import type { Transform } from '../../../core/math/transform.ts';
import { typeOf, type Item } from '../../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../../core/scene/itemTypes.ts';
import { lensOf, type Lens } from '../../../core/scene/lens.ts';
import type { Stage } from '../../../core/scene/stage.ts';
import type { Tolerance } from '../../../core/take/reduce.ts';
import { frameToSeconds, type FrameRate } from '../../../core/time/frameRate.ts';
import type { Timecode } from '../../../core/time/timecode.ts';

/** An item's motion in the stage's axes and in metres, local to its parent in the shot. Pivots and targets are baked in. */
export interface ShotNode {
  item: Item;
  /** An earlier node's index. */
  parent: number | null;
  /** Three numbers a frame. Angles are heading, pitch and bank in degrees, unwrapped, with whole turns kept. */
  position: Float64Array;
  angles: Float64Array;
  scale: Float64Array;
  /** The other channels by name, one number a frame. */
  channels: Record<string, Float64Array>;
  /** For a camera, one a frame. */
  lens?: Lens[];
}

export interface Shot {
  /** Of the take or the project, for formats that name their animation. */
  name: string;
  frameRate: FrameRate;
  /** In rising order. They may be negative, and more than one apart. */
  frames: number[];
  /** Of the first frame, where the take has one. */
  timecode?: Timecode;
  /** Parents come first. */
  nodes: ShotNode[];
  /** The length that the user wants as the file's unit. A format with a fixed unit ignores it. */
  metresPerUnit: number;
  /** For a format with keys, which then leaves out those that it can do without. */
  tolerance?: Tolerance;
  /** The application that the file is meant for, where the user chose one. */
  target?: ExportOptions['preset'];
  /** For a format that counts in seconds: the first frame is to be at time 0. */
  startAtZero?: boolean;
}

export interface ShotRequest extends Omit<Shot, 'nodes'> {
  stage: Stage;
  /** Parents first. An item whose parent is not among them is sampled in world space. */
  items: Item[];
  worldSpace: boolean;
  /** 0 to 1. */
  progress(done: number): void;
}

/** Angles are followed between frames at this rate, so that a turn of over 180° in one frame is not taken for a flip. */
const TURN_RATE = 120;

function sampleNode(
  request: ShotRequest,
  item: Item,
  parent: number | null,
  progress: (done: number) => void,
): ShotNode {
  const { stage, frames, frameRate } = request;
  const turn = newQuat();
  const hpb = new Float64Array(3);
  const transformAt = (time: number): Transform =>
    parent === null ? stage.world(item.id, time) : stage.local(item.id, time);
  const [position, angles, scale] = [0, 1, 2].map(() => new Float64Array(frames.length * 3));
  const others = typeOf(item).channels.slice(MOTION_CHANNELS.length);
  const channels = Object.fromEntries(others.map(({ name }) => [name, new Float64Array(frames.length)]));
  const lens = item.type === 'camera' ? ([] as Lens[]) : undefined;

  frames.forEach((frame, index) => {
    const time = frameToSeconds(frame, frameRate);
    const before = frameToSeconds(frames[Math.max(0, index - 1)], frameRate);
    const steps = Math.ceil((time - before) * TURN_RATE);
    for (let step = 1; step < steps; step++)
      hpbNearest(hpb, 0, rotationOf(turn, transformAt(before + ((time - before) * step) / steps)));
    const transform = transformAt(time);
    (index === 0 ? hpbFromQuat : hpbNearest)(hpb, 0, rotationOf(turn, transform));
    position.set(transform.subarray(TRANSLATION), index * 3);
    angles.set(hpb, index * 3);
    scaleOf(scale, index * 3, transform);
    const values = stage.values(item.id, time);
    others.forEach(({ name }, at) => (channels[name][index] = values[MOTION_CHANNELS.length + at]));
    lens?.push(lensOf(item, values));
    progress(index / frames.length);
  });
  return { item, parent, position, angles, scale, channels, lens };
}

export function sampleShot(request: ShotRequest): Shot {
  const { name, frameRate, frames, metresPerUnit, tolerance, items, worldSpace, progress } = request;
  const { timecode, startAtZero, target } = request;
  const indices = new Map(items.map(({ id }, index) => [id, index]));
  const nodes = items.map((item, index) => {
    const parent = worldSpace ? null : (indices.get(item.parent ?? '') ?? null);
    return sampleNode(request, item, parent, (done) => progress((index + done) / items.length));
  });
  return { name, frameRate, frames, metresPerUnit, tolerance, nodes, timecode, startAtZero, target };
}

/** For a format that has no lens shift: a note for each camera with one. */
export function shiftNotes({ nodes }: Pick<Shot, 'nodes'>): string[] {
  return nodes.flatMap(({ item, lens }) => {
    const [x, y] = lens?.[0].shift.map((part) => Number(part.toFixed(4))) ?? [];
    return x || y
      ? `The lens shift of "${item.name}" was left out. Set it by hand: ${x} to the right and ${y} up, in widths of the sensor.`
      : [];
  });
}

/** A frame's position in right-handed axes with Y up, where a camera faces -Z, in the shot's unit. */
export function rightHandedPosition({ position }: ShotNode, index: number, metresPerUnit: number): number[] {
  return [position[index * 3], position[index * 3 + 1], -position[index * 3 + 2]].map(
    (metres) => metres / metresPerUnit + 0,
  );
}

/** A frame's angles about X, Y and Z in those axes, in degrees, for the order ZXY (Ry·Rx·Rz). */
export function rightHandedAngles({ angles }: ShotNode, index: number): number[] {
  return [0 - angles[index * 3 + 1], 0 - angles[index * 3], angles[index * 3 + 2]];
}
