/**
 * What moves inside a model: its nodes, morph weights and clips. It is glTF's description, right-handed and in metres, kept
 * apart from the geometry so that the engine can find a joint without reading a mesh.
 */
import { fromUtf8, toUtf8 } from '../base/utf8.ts';

/** A translation, a quaternion and a scale. */
export const TRS_SIZE = 10;
export const NO_TRS: readonly number[] = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1];

export interface RigNode {
  name: string;
  /** An earlier node, or -1. */
  parent: number;
  joint: boolean;
  hidden: boolean;
}

/** One morph target of one node. A node's targets follow each other. */
export interface RigMorph {
  node: number;
  name: string;
  rest: number;
}

/** `visible` is 0 or 1. `points` are all those of a geometry cache, three numbers each. */
export type TrackPath = 'translation' | 'rotation' | 'scale' | 'weight' | 'visible' | 'points';

export interface Track {
  path: TrackPath;
  /** A node, or for a weight a morph. */
  target: number;
  /** A cubic key is an incoming tangent, the value and an outgoing tangent. */
  interpolation: 'step' | 'linear' | 'cubic';
  /** Seconds from the clip's start, rising. */
  times: Float32Array;
  values: Float32Array;
}

export interface ClipInfo {
  name: string;
  seconds: number;
  /** The length of a loop, where the last pose is not the first again. */
  period?: number;
}

export interface Clip extends ClipInfo {
  tracks: Track[];
}

export interface Rig {
  nodes: RigNode[];
  /** `TRS_SIZE` numbers for each node. */
  rest: Float32Array;
  morphs: RigMorph[];
  clips: Clip[];
}

/** A u32 length, that much JSON, padding to a multiple of four bytes, and the float32s that the JSON points into. */
export function encodeRig(rig: Rig): Uint8Array {
  const places = new Map<Float32Array, number>();
  let count = 0;
  const json = toUtf8(
    JSON.stringify(rig, (_, value: unknown) => {
      if (!(value instanceof Float32Array)) return value;
      if (!places.has(value)) places.set(value, (count += value.length) - value.length);
      return { floats: [places.get(value), value.length] };
    }),
  );
  const start = floatsStart(json.length);
  const bytes = new Uint8Array(start + 4 * count);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, 4);
  const floats = new Float32Array(bytes.buffer, start);
  for (const [list, at] of places) floats.set(list, at);
  return bytes;
}

export function decodeRig(stored: Uint8Array): Rig {
  const { buffer, byteOffset } = stored.byteOffset % 4 === 0 ? stored : new Uint8Array(stored);
  const length = new DataView(buffer, byteOffset).getUint32(0, true);
  const start = byteOffset + floatsStart(length);
  return JSON.parse(fromUtf8(stored.subarray(4, 4 + length)), (_, value: { floats?: [number, number] } | null) =>
    value?.floats ? new Float32Array(buffer, start + 4 * value.floats[0], value.floats[1]) : value,
  ) as Rig;
}

function floatsStart(jsonLength: number): number {
  return 4 * Math.ceil((4 + jsonLength) / 4);
}

export interface AssetSource {
  asset(id: string): Uint8Array | undefined;
}

/** Takes an asset's id. */
export type Rigs = (id: string) => Rig | undefined;

const decoded = new WeakMap<AssetSource, Map<string, WeakRef<Rig>>>();

/** Each is read once for as long as anything holds it. */
export function rigsOf(source: AssetSource): Rigs {
  return (id) => {
    const known = decoded.get(source) ?? new Map<string, WeakRef<Rig>>();
    decoded.set(source, known);
    let rig = known.get(id)?.deref();
    const bytes = rig ? undefined : source.asset(id);
    if (bytes) known.set(id, new WeakRef((rig = decodeRig(bytes))));
    return rig;
  };
}
