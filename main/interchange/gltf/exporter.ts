import { newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import { RADIANS } from '../../../core/math/scalar.ts';
import { propertyOf } from '../../../core/scene/item.ts';
import type { Lens } from '../../../core/scene/lens.ts';
import { reduceQuaternions } from '../../../core/take/reduce.ts';
import { formatFrameRate, frameToSeconds } from '../../../core/time/frameRate.ts';
import { timecodeText } from '../../../core/time/timecode.ts';
import type { Exporter } from '../kit/exporter.ts';
import { positionKeys } from '../kit/keptFrames.ts';
import { rightHandedPosition, type Shot, type ShotNode } from '../kit/shot.ts';
import { LIGHTS, packGlb, POINTER } from './container.ts';

const ACCESSOR_TYPES = ['', 'SCALAR', '', 'VEC3', 'VEC4'];
const LIGHT_TYPES: Record<string, string> = { distant: 'directional', point: 'point', spot: 'spot', area: 'point' };
/** Later than this, single precision would misplace keys by more than a tenth of a millisecond. */
const LATEST_START = 1000;
/** Seconds. */
const NOTICEABLE_LEAD = 1;
/** A reader blends quaternions the short way, so a larger turn between frames gets keys in between. */
const WIDEST_TURN = 90;

/** Gathers the one animation and its buffer. */
class Animation {
  readonly accessors: object[] = [];
  readonly bufferViews: object[] = [];
  readonly samplers: object[] = [];
  readonly channels: object[] = [];
  readonly #parts: Buffer[] = [];
  readonly #inputs = new Map<number[], number>();
  #length = 0;

  get buffer(): Buffer {
    return Buffer.concat(this.#parts);
  }

  /** Adds a channel unless the value never changes. Returns the first value. */
  add(target: object, times: number[], rows: number[][]): number[] {
    if (rows.every((row) => row.every((value, part) => value === rows[0][part]))) return rows[0];
    const bounds = { min: [Math.fround(times[0])], max: [Math.fround(times[times.length - 1])] };
    const input = this.#inputs.get(times) ?? this.#accessor(times, 1, bounds);
    this.#inputs.set(times, input);
    const sampler = this.samplers.push({ input, output: this.#accessor(rows.flat(), rows[0].length) }) - 1;
    this.channels.push({ sampler, target });
    return rows[0];
  }

  point(pointer: string, times: number[], rows: number[][]): number[] {
    return this.add({ path: 'pointer', extensions: { [POINTER]: { pointer } } }, times, rows);
  }

  #accessor(values: number[], width: number, bounds = {}): number {
    const bytes = Buffer.from(Float32Array.from(values).buffer);
    const bufferView = this.bufferViews.push({ buffer: 0, byteOffset: this.#length, byteLength: bytes.length }) - 1;
    this.#parts.push(bytes);
    this.#length += bytes.length;
    return (
      this.accessors.push({
        bufferView,
        componentType: 5126,
        count: values.length / width,
        type: ACCESSOR_TYPES[width],
        ...bounds,
      }) - 1
    );
  }
}

/** Unwrapped angles give quaternions that stay in one hemisphere by themselves. */
function rotationKeys({ angles }: ShotNode, frameTimes: number[]): { times: number[]; rows: number[][] } {
  const times: number[] = [];
  const rows: number[][] = [];
  const turn = newQuat();
  frameTimes.forEach((time, index) => {
    const before = Math.max(0, index - 1);
    const change = [0, 1, 2].map((axis) => angles[index * 3 + axis] - angles[before * 3 + axis]);
    const steps = Math.max(1, Math.ceil(change.reduce((sum, part) => sum + Math.abs(part), 0) / WIDEST_TURN));
    for (let left = steps - 1; left >= 0; left--) {
      quatFromHpb(
        turn,
        change.map((part, axis) => angles[index * 3 + axis] - (part * left) / steps),
      );
      times.push(time - ((time - frameTimes[before]) * left) / steps);
      rows.push([0 - turn[0], 0 - turn[1], turn[2], turn[3]]);
    }
  });
  return { times: times.length === frameTimes.length ? frameTimes : times, rows };
}

/** With nothing left out the list itself is given back, so that channels still share their times. */
function only<T>(list: T[], kept: number[] | undefined): T[] {
  return !kept || kept.length === list.length ? list : kept.map((index) => list[index]);
}

function camera(animation: Animation, at: string, times: number[], lens: Lens[], name: string): object {
  const channel = (pointer: string, of: (frame: Lens) => number): number =>
    animation.point(
      `${at}/${pointer}`,
      times,
      lens.map((frame) => [of(frame)]),
    )[0];
  const [{ aspect, focalLength, sensorHeight, shift }] = lens;
  return {
    name,
    type: 'perspective',
    perspective: {
      yfov: channel('perspective/yfov', (l) => l.verticalFov * RADIANS),
      aspectRatio: aspect,
      znear: 0.05,
      zfar: 10_000,
    },
    extras: {
      focalLength,
      sensorHeight,
      focusDistance: channel('extras/focusDistance', (l) => l.focusDistance),
      fStop: channel('extras/fStop', (l) => l.fStop),
      ...(shift.some(Boolean) && { shiftX: shift[0], shiftY: shift[1] }),
    },
  };
}

function light(animation: Animation, at: string, times: number[], { item, channels }: ShotNode): object {
  const channel = (pointer: string, of: (index: number) => number[]): number[] =>
    animation.point(
      `${at}/${pointer}`,
      times,
      times.map((_, index) => of(index)),
    );
  const type = LIGHT_TYPES[String(propertyOf(item, 'Kind'))];
  const outer = (index: number): number => Math.min(channels.ConeAngle[index] * RADIANS, 1.57079);
  const spot = type === 'spot' && {
    outerConeAngle: channel('spot/outerConeAngle', (index) => [outer(index)])[0],
    innerConeAngle: channel('spot/innerConeAngle', (i) => [
      Math.max(0, outer(i) - Math.max(channels.EdgeAngle[i] * RADIANS, 1e-4)),
    ])[0],
  };
  return {
    name: item.name,
    type,
    color: channel('color', (index) => [...'RGB'].map((part) => Math.min(1, channels[`Color.${part}`][index]))),
    intensity: channel('intensity', (index) => [channels.Intensity[index]])[0],
    ...(spot && { spot }),
  };
}

/** glTF allows no empty list. */
function withoutEmptyLists(json: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(json).filter(([, value]) => !Array.isArray(value) || value.length > 0));
}

function describe(shot: Shot, offset: number): { json: Record<string, unknown>; buffer: Buffer } {
  const times = shot.frames.map((frame) => frameToSeconds(frame - offset, shot.frameRate));
  const animation = new Animation();
  const cameras: object[] = [];
  const lights: object[] = [];
  const childrenOf = (parent: number | null): number[] =>
    shot.nodes.flatMap((node, index) => (node.parent === parent ? index : []));
  const nodes = shot.nodes.map((node, index) => {
    const { name, type } = node.item;
    const turns = rotationKeys(node, times);
    const degrees = shot.tolerance?.degrees;
    const keptTurns = degrees === undefined ? undefined : reduceQuaternions(turns.times, turns.rows.flat(), degrees);
    const keptPlaces = positionKeys(shot, node);
    const described: Record<string, unknown> = {
      name,
      children: childrenOf(index),
      translation: animation.add(
        { node: index, path: 'translation' },
        only(times, keptPlaces),
        keptPlaces.map((i) => rightHandedPosition(node, i, 1)),
      ),
      rotation: animation.add(
        { node: index, path: 'rotation' },
        only(turns.times, keptTurns),
        only(turns.rows, keptTurns),
      ),
      scale: animation.add(
        { node: index, path: 'scale' },
        times,
        times.map((_, i) => [...node.scale.subarray(i * 3, i * 3 + 3)]),
      ),
    };
    if (node.lens)
      described.camera = cameras.push(camera(animation, `/cameras/${cameras.length}`, times, node.lens, name)) - 1;
    if (type === 'light') {
      const at = `/extensions/${LIGHTS}/lights/${lights.length}`;
      described.extensions = { [LIGHTS]: { light: lights.push(light(animation, at, times, node)) - 1 } };
    }
    return withoutEmptyLists(described);
  });
  const { accessors, bufferViews, samplers, channels, buffer } = animation;
  const pointed = JSON.stringify(channels).includes(POINTER);
  const json = withoutEmptyLists({
    asset: { version: '2.0', generator: 'Backlot' },
    extensionsUsed: [...(lights.length > 0 ? [LIGHTS] : []), ...(pointed ? [POINTER] : [])],
    ...(lights.length > 0 && { extensions: { [LIGHTS]: { lights } } }),
    scene: 0,
    scenes: [
      {
        name: shot.name,
        nodes: childrenOf(null),
        extras: {
          frameRate: shot.frameRate,
          frameAtTimeZero: offset,
          startTimecode: shot.timecode && timecodeText(shot.timecode),
        },
      },
    ],
    ...{ nodes, cameras, accessors, bufferViews },
    animations: channels.length > 0 ? [{ name: shot.name, channels, samplers }] : [],
  });
  return { json, buffer };
}

export const gltfExporter: Exporter = {
  label: 'glTF 2.0',
  extensions: ['glb', 'gltf'],
  write(shot, extension) {
    const [first] = shot.frames;
    const lead = frameToSeconds(first, shot.frameRate);
    const offset = shot.startAtZero || first < 0 || lead > LATEST_START ? first : 0;
    const { json, buffer } = describe(shot, offset);
    const uri = extension === 'gltf' ? `data:application/octet-stream;base64,${buffer.toString('base64')}` : undefined;
    if (buffer.length > 0) json.buffers = [{ byteLength: buffer.length, uri }];
    const notes = [`Set the scene to ${formatFrameRate(shot.frameRate)} fps before importing; units are metres.`];
    if (offset !== 0 && shot.startAtZero) notes.push(`Frame ${first} is at time 0.`);
    else if (offset !== 0)
      notes.push(`glTF cannot place keys that ${first < 0 ? 'early' : 'late'}, so frame ${first} is at time 0.`);
    else if (lead >= NOTICEABLE_LEAD && json.animations)
      notes.push(
        `The animation has a lead of ${Math.round(lead)} s, since it starts at frame ${first}, and a player will stand still for that long. Start at zero removes it.`,
      );
    if (shot.nodes.some(({ lens }) => lens?.[0].shift.some(Boolean)))
      notes.push("glTF has no lens shift. It is in the camera's extras, which other applications ignore.");
    if ((json.extensionsUsed as string[] | undefined)?.includes(POINTER))
      notes.push(`Lens and light changes need a reader of ${POINTER}.`);
    return { data: extension === 'gltf' ? JSON.stringify(json) : packGlb(json, buffer), notes };
  },
};
