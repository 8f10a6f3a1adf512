/** UsdSkel: skeletons with their animations, and the skins and blend shapes of meshes. */
import { Matrix4 } from 'three';
import { UserError } from '../../../core/base/errors.ts';
import { Influences } from '../kit/influences.ts';
import { motionTracks, type Motion, type NodeTrack, type SampledNode } from '../kit/sampledScene.ts';
import { blendShapesOf, morphedParts } from './blendShapes.ts';
import type { StageContext } from './context.ts';
import { holderOf, stillNumbers, stillTokens, targetsOf, type Prim } from './prim.ts';
import { composedAt, numbersAt, sampleCodes, secondsOf } from './transforms.ts';

const inheritedTarget = (prim: Prim, name: string): Prim | undefined => targetsOf(holderOf(prim, name), name).at(0);
const inheritedNumbers = (prim: Prim, name: string): number[] => stillNumbers(holderOf(prim, name), name);

function matricesOf(prim: Prim, name: string): Matrix4[] {
  const numbers = stillNumbers(prim, name);
  return Array.from({ length: Math.floor(numbers.length / 16) }, (_, at) => new Matrix4().fromArray(numbers, 16 * at));
}

interface Skeleton {
  /** For each joint's path: its node, and where it was in the world when the meshes were bound. */
  joints: Map<string, { node: number; bind: Matrix4 }>;
  played: Prim | undefined;
  spare: Prim[];
}

export class Skeletons {
  readonly #context: StageContext;
  readonly #nodes: SampledNode[];
  readonly #unplayed: Prim[];
  readonly #taken = new Set<Prim>();
  readonly #skeletons = new Map<Prim | undefined, Skeleton>();

  /** `prims` are all those of the stage. Joints are added to `nodes`. */
  constructor(prims: Prim[], nodes: SampledNode[], context: StageContext) {
    const played = new Set(prims.flatMap((prim) => targetsOf(prim, 'skel:animationSource')));
    this.#unplayed = prims.filter((prim) => prim.type === 'SkelAnimation' && !played.has(prim));
    this.#nodes = nodes;
    this.#context = context;
  }

  /** `node` is the skeleton's own. */
  add(prim: Prim, node: number): void {
    const paths = stillTokens(prim, 'joints');
    const [binds, rests] = ['bindTransforms', 'restTransforms'].map((name) => matricesOf(prim, name));
    const played = inheritedTarget(prim, 'skel:animationSource');
    const spare = this.#unplayed.filter((animation) => {
      const moved = stillTokens(animation, 'joints');
      return moved.length > 0 && moved.every((path) => paths.includes(path));
    });
    const [motions, ...spareMotions] = [played, ...spare].map((animation) => this.#motions(animation));
    const joints: Skeleton['joints'] = new Map();
    paths.forEach((path, index) => {
      const names = path.split('/');
      const above = names.map((_, end) => joints.get(names.slice(0, end).join('/'))).findLast(Boolean);
      const given = binds.at(index);
      const rest = rests.at(index) ?? (above?.bind.clone().invert() ?? new Matrix4()).multiply(given ?? new Matrix4());
      joints.set(path, {
        node: this.#nodes.length,
        bind: given ?? (above?.bind.clone() ?? new Matrix4()).multiply(rest),
      });
      const clips = spare.flatMap(({ name }, at): [string, NodeTrack[]][] => {
        const motion = spareMotions[at].get(path);
        return motion ? [[name, motionTracks(motion)]] : [];
      });
      this.#nodes.push({
        ...{ name: names[names.length - 1], parent: above?.node ?? node, rest, showing: this.#nodes[node].showing },
        motion: motions.get(path) ?? { times: [0], matrixAt: () => rest },
        spareClips: new Map(clips),
      });
    });
    this.#skeletons.set(prim, { joints, played, spare });
  }

  /** Gives a node with parts its morphs and its skin, once all skeletons are added. */
  bind(prim: Prim, node: SampledNode): void {
    const named = inheritedTarget(prim, 'skel:skeleton');
    const skeleton = this.#skeletons.get(named);
    this.#morph(prim, node, skeleton);
    const holder = holderOf(prim, 'primvars:skel:jointIndices');
    if (!holder.attributes.has('primvars:skel:jointIndices')) return;
    if (skeleton?.joints.size) this.#skin(prim, node, skeleton, holder);
    else this.#context.note('Meshes whose skeleton is missing keep their plain shape.');
  }

  noteLeftOut(): void {
    for (const animation of this.#unplayed)
      if (!this.#taken.has(animation))
        this.#context.note(`The animation ${animation.name} fits no skin, and was left out.`);
  }

  #motions(animation: Prim | undefined): Map<string, Motion> {
    const lists = ['translations', 'rotations', 'scales'].map((name) => animation?.attributes.get(name));
    if (!animation || !lists.some(Boolean)) return new Map();
    const codes = sampleCodes(lists, this.#context.codesPerFrame);
    const poses = codes.map((code) => lists.map((list, index) => numbersAt(list, code, index === 1)));
    const times = secondsOf(codes, this.#context);
    return new Map(
      stillTokens(animation, 'joints').map((path, joint) => [
        path,
        { times, matrixAt: (index) => composedAt(poses[index], joint) },
      ]),
    );
  }

  #morph(prim: Prim, node: SampledNode, skeleton: Skeleton | undefined): void {
    const shapes = blendShapesOf(prim, this.#context.note);
    if (shapes.length === 0) return;
    const tracksOf = (animation: Prim | undefined): NodeTrack[] => {
      const weights = animation?.attributes.get('blendShapeWeights');
      if (!animation || !weights) return [];
      const names = stillTokens(animation, 'blendShapes');
      const codes = sampleCodes([weights], this.#context.codesPerFrame);
      const [times, rows] = [secondsOf(codes, this.#context), codes.map((code) => numbersAt(weights, code))];
      return shapes.flatMap(({ driver, weightAt }, morph) => {
        const column = names.indexOf(driver);
        const values = Float32Array.from(rows, (row) => weightAt(row[column] ?? 0));
        return column < 0 ? [] : { path: 'weight' as const, interpolation: 'linear' as const, morph, times, values };
      });
    };
    const tracks = tracksOf(skeleton?.played ?? inheritedTarget(prim, 'skel:animationSource'));
    node.parts = morphedParts(node.parts ?? [], shapes);
    node.weights = shapes.map(
      (_, morph) => tracks.find((track) => track.morph === morph && track.times.length === 1)?.values[0] ?? 0,
    );
    node.tracks = [...(node.tracks ?? []), ...tracks.filter(({ times }) => times.length > 1)];
    node.spareClips = new Map(skeleton?.spare.map((animation) => [animation.name, tracksOf(animation)]));
  }

  #skin(prim: Prim, node: SampledNode, skeleton: Skeleton, holder: Prim): void {
    const { note } = this.#context;
    const order = stillTokens(holderOf(prim, 'skel:joints'), 'skel:joints');
    const joints = order.length > 0 ? order.map((path) => skeleton.joints.get(path)) : [...skeleton.joints.values()];
    const known = joints.filter((joint) => joint !== undefined);
    const places = joints.map((joint) => (joint ? known.indexOf(joint) : -1));
    if (known.length < joints.length) note('Joints that a mesh names and its skeleton lacks were left out.');
    if (known.length === 0) return;
    const [indices, weights] = ['jointIndices', 'jointWeights'].map((name) => {
      const [values, through] = ['', ':indices'].map((end) => inheritedNumbers(prim, `primvars:skel:${name}${end}`));
      return { values, through };
    });
    const { elementSize = 1, interpolation } = holder.attributes.get('primvars:skel:jointIndices')?.metadata ?? {};
    const size = Number(elementSize);
    if (!(size >= 1 && size <= indices.values.length))
      throw new UserError(`the skin of ${prim.name} does not match its points`);
    const rigid = interpolation === 'constant' || (indices.values.length === size && indices.through.length === 0);
    const parts = node.parts ?? [];
    const count = parts.reduce(
      (most, { points }) => points?.reduce((own, point) => Math.max(own, point + 1), most) ?? most,
      0,
    );
    const influences = new Influences(count);
    for (let point = 0; point < count; point++) {
      for (let slot = 0; slot < size; slot++) {
        const [joint, weight] = [indices, weights].map(
          ({ values, through }) => values[(rigid ? 0 : (through[point] ?? point)) * size + slot],
        );
        if (weight > 0 && !(joint in places))
          throw new UserError(`${prim.name} has a skin with a joint that does not exist`);
        if (places[joint] >= 0) influences.add(point, places[joint], weight);
      }
    }
    if (stillTokens(prim, 'primvars:skel:skinningMethod').includes('dualQuaternion'))
      note('Dual-quaternion skins are blended linearly.');
    const bindName = 'primvars:skel:geomBindTransform';
    const [bound = new Matrix4()] = matricesOf(holderOf(prim, bindName), bindName);
    node.parts = parts.map((part) => ({ ...part, ...influences.of(part.points ?? [], () => 0, note) }));
    node.skin = {
      joints: known.map((joint) => joint.node),
      inverseBinds: Float32Array.from(known.flatMap(({ bind }) => bind.clone().invert().multiply(bound).elements)),
    };
    for (const animation of skeleton.spare) this.#taken.add(animation);
  }
}
