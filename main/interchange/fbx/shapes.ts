/** Blend shapes. Each shape of a channel, in-between ones too, is a morph of its own. */
import { BufferAttribute, Matrix3, type Matrix4 } from 'three';
import { byVertex } from '../kit/polygons.ts';
import type { Take, Track } from './animation.ts';
import type { FbxObject } from './document.ts';
import type { Parts } from './geometry.ts';
import { childOf, listOf } from './record.ts';

export interface ShapeChannel {
  channel: FbxObject;
  /** `percent` is the channel's value at which a shape is whole. */
  shapes: { name: string; shape: FbxObject; percent: number }[];
  /** Blender's vertex group: a percentage for each point that the shape lists. */
  mask?: ArrayLike<number>;
}

export function channelsOf(mesh: FbxObject, fromBlender: boolean): ShapeChannel[] {
  const channels = mesh
    .sources('Deformer')
    .flatMap((deformer) => (deformer.subtype === 'BlendShape' ? deformer.sources('Deformer') : []));
  return channels.map((channel) => {
    const [all, full] = [channel.sources('Geometry'), listOf(channel.record, 'FullWeights')];
    const percents = all.map((_, at) => (!fromBlender && full[at]) || (100 * (at + 1)) / all.length);
    const main = percents.includes(100) ? percents.indexOf(100) : all.length - 1;
    const shapes = all.map((shape, at) => {
      const name = channel.name || shape.name;
      return { name: at === main ? name : `${name} at ${Math.round(percents[at])}`, shape, percent: percents[at] };
    });
    return { channel, shapes, mask: fromBlender ? full : undefined };
  });
}

/** The weight of each of a channel's shapes. Past the outermost ones, the blend runs on. */
export function weightsOf({ channel, shapes }: ShapeChannel, take: Take): Track {
  const track = take.track(channel, 'DeformPercent', Number(childOf(channel.record, 'DeformPercent')?.values[0] ?? 0));
  const stops = [...new Set([0, ...shapes.map(({ percent }) => percent)])].sort((a, b) => a - b);
  return {
    curves: track.curves,
    at(time) {
      const [value] = track.at(time);
      const upper = stops.findIndex((stop, at) => at > 0 && (stop >= value || at === stops.length - 1));
      const [from, to] = [stops[upper - 1], stops[upper]];
      const share = (value - from) / (to - from);
      return shapes.map(({ percent }) => (percent === to ? share : percent === from ? 1 - share : 0));
    },
  };
}

/** `matrix` is the one that is baked into the parts, which have `points` points between them. */
export function addMorphs(parts: Parts, channels: ShapeChannel[], points: number, matrix: Matrix4): void {
  const linear = new Matrix3().setFromMatrix4(matrix);
  const turn = new Matrix3().getNormalMatrix(matrix).multiplyScalar(Math.cbrt(Math.abs(matrix.determinant())));
  for (const { shapes, mask } of channels) {
    for (const { name, shape } of shapes) {
      const indices = listOf(shape.record, 'Indexes');
      const spread = (list: string, by: Matrix3): Float32Array => {
        const [given, all] = [listOf(shape.record, list), new Float32Array(3 * points)];
        indices.forEach((point, at) => {
          const share = mask?.length === indices.length ? mask[at] / 100 : 1;
          for (let axis = 0; axis < 3; axis++) all[3 * point + axis] = (given[3 * at + axis] ?? 0) * share;
        });
        new BufferAttribute(all, 3).applyMatrix3(by);
        return all;
      };
      const positions = spread('Vertices', linear);
      const normals = listOf(shape.record, 'Normals').some(Boolean) ? spread('Normals', turn) : undefined;
      for (const part of parts) {
        (part.morphs ??= []).push({
          name,
          positions: byVertex(part.points, positions),
          normals: normals && part.normals && byVertex(part.points, normals),
        });
      }
    }
  }
}
