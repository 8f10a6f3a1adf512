/**
 * A model as every reader gives it, which is how glTF has it: right-handed, with counter-clockwise fronts, and not mirrored.
 * It is in the file's own unit and axes.
 */
import type { Material } from '@gltf-transform/core';
import type { Vec3 } from '../../../core/math/scalar.ts';
import type { Track } from '../../../core/model/rig.ts';

export interface MeshPart {
  /** Left out, it is triangles. */
  mode?: 'points' | 'lines';
  positions: Float32Array;
  /** Left out, faces are flat. */
  normals?: Float32Array;
  /** Four numbers each. */
  tangents?: Float32Array;
  /** With the origin at the picture's top left. */
  uvs?: Float32Array;
  /** Up to three more sets. */
  moreUvs?: Float32Array[];
  /** Linear RGB or RGBA. */
  colors?: Float32Array;
  /** Four for each vertex: places in the skin's list of joints, and weights that sum to 1. */
  joints?: Uint16Array;
  weights?: Float32Array;
  /** Differences from the plain mesh. All parts of a node have the same ones. */
  morphs?: { name: string; positions: Float32Array; normals?: Float32Array }[];
  /** For each vertex, which point of the file's mesh it is. A `points` track moves vertices by this. */
  points?: Uint32Array;
  indices?: Uint32Array;
  /** One from a glTF file is kept whole. */
  material: MeshMaterial | Material;
}

export interface MeshTexture {
  /** A picture file in any format. Textures that share the array share what is stored. */
  bytes: Uint8Array;
  /** 0 is `uvs`, and 1 the first of `moreUvs`. */
  uvSet?: number;
  wrap?: [u: Wrap, v: Wrap];
  /** As KHR_texture_transform has it: for UVs from the top left, with the rotation in radians. */
  transform?: { offset?: [number, number]; scale?: [number, number]; rotation?: number };
  /** For a grey map: where its values are. Left out, it is the brightness, or for opacity the alpha if there is one. */
  channel?: 'r' | 'g' | 'b' | 'a';
  /** For a grey map that holds the opposite: gloss for roughness, or transparency for opacity. */
  inverted?: boolean;
}
export type Wrap = 'repeat' | 'clamp' | 'mirror';

/** Colours are linear. A map is multiplied by its factor. */
export interface MeshMaterial {
  name: string;
  color: Vec3;
  opacity?: number;
  /** Cuts out what is less opaque than this, in place of blending. */
  alphaCutoff?: number;
  roughness?: number;
  metalness?: number;
  /** It may be over 1. */
  emissive?: Vec3;
  transmission?: number;
  ior?: number;
  clearcoat?: number;
  clearcoatRoughness?: number;
  /** The strength of the normal or bump map. */
  bumpScale?: number;
  unlit?: boolean;
  doubleSided?: boolean;
  /** The base colour's picture. Its alpha counts only if it is the opacity map too. */
  texture?: MeshTexture;
  maps?: Partial<
    Record<'opacity' | 'roughness' | 'metalness' | 'normal' | 'bump' | 'occlusion' | 'emissive', MeshTexture>
  >;
}

export interface ModelNode {
  name: string;
  /** An earlier node. */
  parent?: number;
  /** A translation, a quaternion and a scale. */
  rest: readonly number[];
  joint?: boolean;
  hidden?: boolean;
  parts?: MeshPart[];
  /**
   * A skinned vertex is at the weighted sum of joint · inverse bind · position, wherever its own node is. An inverse bind
   * is 16 numbers, column by column.
   */
  skin?: { joints: number[]; inverseBinds: Float32Array };
  /** Of its morphs, at rest. */
  weights?: number[];
  /** Its parts are drawn once for each of these, ten numbers as in `rest`, within the node. */
  instances?: Float32Array;
}

export interface ModelTrack extends Omit<Track, 'target' | 'times'> {
  node: number;
  /** For a weight: which of the node's morphs. */
  morph?: number;
  /** The file's seconds. */
  times: ArrayLike<number>;
}

export interface ModelClip {
  name: string;
  /** The file's seconds. Left out, they are those of the first and last key. */
  start?: number;
  end?: number;
  /** For a cache, whose last sample is not its first again: the time from the last to the first when it loops. */
  step?: number;
  tracks: ModelTrack[];
}

export interface ImportedModel {
  nodes: ModelNode[];
  clips: ModelClip[];
  /** The one that the file plays. */
  playing?: ModelClip;
}

export function countTriangles({ mode, indices, positions }: MeshPart): number {
  return mode ? 0 : (indices?.length ?? positions.length / 3) / 3;
}
