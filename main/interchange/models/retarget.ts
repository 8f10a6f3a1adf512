/** Plays one skeleton's clips on another that has the same joints, whatever their axes, rest poses and sizes. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { listed } from '../../../core/base/words.ts';
import { rotationOf, type Transform } from '../../../core/math/transform.ts';
import { jointKeys, morphKey } from '../../../core/model/names.ts';
import { Pose } from '../../../core/model/pose.ts';
import { TRS_SIZE, type Clip, type Rig, type Track } from '../../../core/model/rig.ts';
import { matrixOf } from '../kit/trs.ts';
import { namer } from './rigOfModel.ts';

const LEAST_RATE = 30;
const MAX_FRAMES = 500_000;

const placeOf = (matrix: Transform): Vector3 => new Vector3(matrix[9], matrix[10], matrix[11]);
const turnOf = (matrix: Transform): Quaternion => new Quaternion().fromArray(rotationOf(new Float64Array(4), matrix));

/** The turn that takes the X axis along `main`, and the Y axis towards `other`. */
function frameOf(main: Vector3, other: Vector3): Quaternion {
  const [x, z] = [main.clone().normalize(), main.clone().cross(other).normalize()];
  return new Quaternion().setFromRotationMatrix(new Matrix4().makeBasis(x, z.clone().cross(x), z));
}

class Retargeting {
  /** By the target's node, the source's. */
  readonly matches = new Map<number, number>();
  readonly #source: Pose;
  readonly #target: Pose;
  /** For each matched node, the matched nodes next below it. */
  readonly #below = new Map<number, number[]>();
  /** What turns the source's joint into the target's, in the joint's own axes. */
  readonly #fixes = new Map<number, Quaternion>();
  /** The joints down to the hips, which carry the body about. */
  readonly #carriers = new Set<number>();
  #scale = 1;

  constructor(source: Rig, target: Rig) {
    [this.#source, this.#target] = [new Pose(source), new Pose(target)];
    const known = new Map(jointKeys(source.nodes.map(({ name }) => name)).map((key, node) => [key, node]));
    const tops: number[] = [];
    jointKeys(target.nodes.map(({ name }) => name)).forEach((key, node) => {
      const match = known.get(key);
      if (match === undefined || !target.nodes[node].joint) return;
      this.matches.set(node, match);
      this.#below.set(node, []);
      (this.#below.get(this.#matchedAbove(node)) ?? tops).push(node);
    });
    for (const top of tops) {
      for (let node: number | undefined = top; node !== undefined;) {
        this.#carriers.add(node);
        const below: number[] = this.#below.get(node) ?? [];
        node = below.length === 1 && this.#isTravelling(below[0]) ? below[0] : undefined;
      }
    }
    this.#align();
  }

  clip(index: number): Track[] {
    const { seconds, tracks } = this.#source.rig.clips[index];
    const keys = Math.max(Math.ceil(seconds * LEAST_RATE) + 1, ...tracks.map(({ times }) => times.length));
    if (keys > MAX_FRAMES) throw new UserError(`a clip is longer than ${MAX_FRAMES.toLocaleString('en')} frames`);
    const times = Float32Array.from({ length: keys }, (_, key) => (seconds * key) / Math.max(1, keys - 1));
    const newTracks = (nodes: Iterable<number>, path: Track['path'], size: number): Map<number, Track> =>
      new Map(
        [...nodes].map((target) => [
          target,
          { path, target, interpolation: 'linear', times, values: new Float32Array(size * keys) },
        ]),
      );
    const [turns, moves] = [newTracks(this.matches.keys(), 'rotation', 4), newTracks(this.#carriers, 'translation', 3)];
    const { nodes, rest } = this.#target.rig;
    times.forEach((time, key) => {
      const { matrices } = this.#source.set([index, time, -1, 0, 0]);
      const placed: Matrix4[] = [];
      const turned: Quaternion[] = [];
      nodes.forEach(({ parent }, node) => {
        const trs = [...rest.subarray(node * TRS_SIZE, (node + 1) * TRS_SIZE)];
        const [above, aboveTurn] = [placed[parent] ?? new Matrix4(), turned[parent] ?? new Quaternion()];
        const match = this.matches.get(node);
        if (match !== undefined) {
          const turn = turnOf(matrices[match])
            .multiply(this.#fixes.get(node) as Quaternion)
            .premultiply(aboveTurn.clone().invert());
          trs.splice(3, 4, ...turn);
          turns.get(node)?.values.set(turn.toArray(), 4 * key);
        }
        if (match !== undefined && moves.has(node)) {
          trs.splice(
            0,
            3,
            ...placeOf(matrices[match]).multiplyScalar(this.#scale).applyMatrix4(above.clone().invert()),
          );
          moves.get(node)?.values.set(trs.slice(0, 3), 3 * key);
        }
        placed.push(matrixOf(trs).premultiply(above));
        turned.push(new Quaternion().fromArray(trs, 3).premultiply(aboveTurn));
      });
    });
    return [...turns.values(), ...moves.values()];
  }

  #matchedAbove(node: number): number {
    const { nodes } = this.#target.rig;
    let above = nodes[node].parent;
    while (above >= 0 && !this.matches.has(above)) above = nodes[above].parent;
    return above;
  }

  #isTravelling(node: number): boolean {
    const moves = ({ path, target, values }: Track): boolean =>
      path === 'translation' &&
      target === this.matches.get(node) &&
      values.some((value, at) => Math.abs(value - values[at % 3]) > 1e-4);
    return this.#source.rig.clips.some(({ tracks }) => tracks.some(moves));
  }

  /** The bones from a joint to those below it, at rest: the target's and the source's. */
  #bones(node: number): [Vector3, Vector3][] {
    const [ours, theirs] = [this.#target.matrices, this.#source.matrices];
    const from = this.matches.get(node) as number;
    return (this.#below.get(node) ?? [])
      .filter((child) => !this.#carriers.has(child))
      .map((child): [Vector3, Vector3] => [
        placeOf(ours[child]).sub(placeOf(ours[node])),
        placeOf(theirs[this.matches.get(child) as number]).sub(placeOf(theirs[from])),
      ])
      .filter((pair) => pair.every((bone) => bone.lengthSq() > 1e-12));
  }

  /** Finds, for each joint, the turn that brings the target's rest pose into the source's. */
  #align(): void {
    const restTurns = (node: number): Quaternion[] =>
      [this.#target.matrices[node], this.#source.matrices[this.matches.get(node) as number]].map(turnOf);
    const bones = [...this.matches.keys()].flatMap((node) => this.#bones(node).map((pair) => ({ node, pair })));
    const total = (side: number): number => bones.reduce((sum, { pair }) => sum + pair[side].length(), 0);
    if (bones.length > 0) this.#scale = total(0) / total(1);
    const alike = bones.filter(({ node, pair }) => {
      const [ours, theirs] = restTurns(node).map((turn, side) => pair[side].clone().applyQuaternion(turn.invert()));
      return ours.angleTo(theirs) < 0.02;
    });
    // Skeletons with the same axes need nothing, and their rest poses may then be any two.
    const sameAxes = alike.length >= 0.9 * bones.length;
    const aligned = new Map<number, Quaternion>();
    for (const node of this.matches.keys()) {
      const turn = aligned.get(this.#matchedAbove(node))?.clone() ?? new Quaternion();
      aligned.set(node, this.#bestTurn(turn, this.#bones(node)));
      const [ours, theirs] = restTurns(node);
      this.#fixes.set(
        node,
        sameAxes
          ? new Quaternion()
          : theirs
              .invert()
              .multiply(aligned.get(node) as Quaternion)
              .multiply(ours),
      );
    }
  }

  /** `inherited` is the turn of the joint above, which settles the twist of a single bone. */
  #bestTurn(inherited: Quaternion, bones: [Vector3, Vector3][]): Quaternion {
    const [first, ...others] = bones.toSorted((a, b) => b[0].length() - a[0].length());
    if (bones.length === 0) return inherited;
    if (bones.length >= 3) {
      // Hips and chests: the line from side to side, and the way from there to the third bone.
      const triples = bones.flatMap((a, i) =>
        bones.slice(i + 1).flatMap((b) => bones.flatMap((c) => (c === a || c === b ? [] : [[a, b, c]]))),
      );
      const lopsided = ([a, b]: [Vector3, Vector3][]): number =>
        [0, 1].reduce(
          (sum, side) => sum + Math.abs(a[side].length() - b[side].length()) / a[side].distanceTo(b[side]),
          0,
        );
      const [a, b, c] = triples.reduce((best, next) => (lopsided(next) < lopsided(best) ? next : best));
      const axes = [0, 1].map((side) => [
        a[side].clone().sub(b[side]),
        c[side].clone().sub(a[side].clone().lerp(b[side], 0.5)),
      ]);
      if (axes.every(([across, along]) => across.clone().cross(along).lengthSq() > 1e-12)) {
        const [ours, theirs] = axes.map(([across, along]) => frameOf(across, along));
        return theirs.multiply(ours.invert());
      }
    }
    const [ours, theirs] = [0, 1].map((side) => others.reduce((sum, bone) => sum.add(bone[side]), first[side].clone()));
    if (ours.lengthSq() < 1e-12 || theirs.lengthSq() < 1e-12) return inherited;
    return new Quaternion()
      .setFromUnitVectors(ours.applyQuaternion(inherited).normalize(), theirs.normalize())
      .multiply(inherited);
  }
}

function weightTracks(source: Rig, { tracks }: Clip, target: Rig): Track[] {
  const weights = new Map(
    tracks.flatMap((track) => (track.path === 'weight' ? [[morphKey(source.morphs[track.target].name), track]] : [])),
  );
  return target.morphs.flatMap(({ name }, morph) => {
    const track = weights.get(morphKey(name));
    return track ? { ...track, target: morph } : [];
  });
}

/** The target with the source's clips added. Throws the bare cause if they would move nothing of it. */
export function withClipsOf(source: Rig, target: Rig, note: (text: string) => void): Rig {
  if (source.clips.length === 0) throw new UserError('it holds no animation');
  const retargeting = new Retargeting(source, target);
  const nameOf = namer(target.clips.map(({ name }) => name));
  const clips = source.clips.map((clip, index) => ({
    ...clip,
    name: nameOf(clip.name, 'Clip'),
    tracks: [...retargeting.clip(index), ...weightTracks(source, clip, target)],
  }));
  const moving = new Set(
    source.clips.flatMap(({ tracks }) => tracks.flatMap(({ path, target }) => (path === 'rotation' ? target : []))),
  );
  const used = new Set(retargeting.matches.values());
  const unused = [...moving].filter((node) => !used.has(node)).map((node) => source.nodes[node].name);
  if (clips.every(({ tracks }) => tracks.length === 0))
    throw new UserError(
      `the model has none of its joints or blend shapes${unused.length > 0 ? `, such as ${listed(unused)}` : ''}`,
    );
  if (unused.length > 0) note(`The model has no joint for ${listed(unused)}.`);
  return { ...target, clips: [...target.clips, ...clips] };
}
