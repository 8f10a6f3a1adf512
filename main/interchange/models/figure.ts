/** Our own plain figure, 1.77 m tall, for blocking. Its joints have the names that Mixamo and most BVH files use. */
import { Vector3 } from 'three';
import type { Vec3 } from '../../../core/math/scalar.ts';
import { NO_TRS } from '../../../core/model/rig.ts';
import type { FigureFields } from '../../../core/project/demo.ts';
import type { Asset } from '../../store/batch.ts';
import type { ImportedModel, MeshMaterial, MeshPart, ModelNode } from '../kit/model.ts';
import { figureClips, LEG } from './figureClips.ts';
import { Library } from './library.ts';
import { capsule, CLAY, ellipsoid, partOf, restMatrices, skinnedNode, type Piece } from './limbs.ts';
import { rigging } from './rigOfModel.ts';

const DARK: MeshMaterial = { name: 'Features', color: [0.03, 0.025, 0.02], roughness: 0.5 };
const SIDES = [['Left', 1] as const, ['Right', -1] as const];

const JOINTS: [name: string, parent: string, offset: Vec3][] = [
  ['Hips', '', [0, LEG.hips, 0]],
  ['Spine', 'Hips', [0, 0.1, 0]],
  ['Spine1', 'Spine', [0, 0.13, 0]],
  ['Spine2', 'Spine1', [0, 0.13, 0]],
  ['Neck', 'Spine2', [0, 0.15, 0]],
  ['Head', 'Neck', [0, 0.08, 0]],
  ...SIDES.flatMap(([side, x]): [string, string, Vec3][] => [
    [`${side}Shoulder`, 'Spine2', [0.04 * x, 0.1, 0]],
    [`${side}Arm`, `${side}Shoulder`, [0.155 * x, 0, 0]],
    [`${side}ForeArm`, `${side}Arm`, [0.29 * x, 0, 0]],
    [`${side}Hand`, `${side}ForeArm`, [0.25 * x, 0, 0]],
    [`${side}UpLeg`, 'Hips', [0.092 * x, -LEG.socket, 0]],
    [`${side}Leg`, `${side}UpLeg`, [0, -LEG.thigh, 0]],
    [`${side}Foot`, `${side}Leg`, [0, -LEG.shin, 0]],
    [`${side}ToeBase`, `${side}Foot`, [0, -0.035, 0.13]],
  ]),
];

const jointAt = (name: string): number => JOINTS.findIndex(([own]) => own === name);

function body(skeleton: ModelNode[]): MeshPart {
  const matrices = restMatrices(skeleton);
  const place = (name: string): Vector3 => new Vector3().setFromMatrixPosition(matrices[jointAt(name)]);
  const limb = (from: string, to: string, radius: number): Piece => [
    capsule(place(from), place(to), radius),
    jointAt(from),
  ];
  const mass = (joint: string, offset: Vec3, radii: Vec3): Piece => [
    ellipsoid(
      place(joint)
        .add(new Vector3(...offset))
        .toArray(),
      radii,
    ),
    jointAt(joint),
  ];
  return partOf(
    [
      mass('Hips', [0, 0, 0], [0.165, 0.12, 0.11]),
      mass('Spine', [0, 0.06, 0], [0.135, 0.15, 0.098]),
      mass('Spine2', [0, -0.01, 0], [0.175, 0.17, 0.115]),
      limb('Neck', 'Head', 0.042),
      mass('Head', [0, 0.085, 0.01], [0.085, 0.115, 0.1]),
      mass('Head', [0, 0.07, 0.105], [0.013, 0.022, 0.018]),
      ...SIDES.flatMap(([side, x]) => [
        limb(`${side}Shoulder`, `${side}Arm`, 0.052),
        limb(`${side}Arm`, `${side}ForeArm`, 0.043),
        limb(`${side}ForeArm`, `${side}Hand`, 0.034),
        mass(`${side}Hand`, [0.085 * x, 0, 0], [0.085, 0.02, 0.042]),
        limb(`${side}UpLeg`, `${side}Leg`, 0.068),
        limb(`${side}Leg`, `${side}Foot`, 0.047),
        mass(`${side}Foot`, [0, -0.033, 0.06], [0.048, 0.037, 0.125]),
      ]),
    ],
    CLAY,
  );
}

/** Eyes, brows and a mouth, with a few of the blend shapes that a face tracker gives. */
function face(): MeshPart {
  const [eyes, brows, mouth] = [1.68, 1.705, 1.605];
  const features = [
    ellipsoid([0, mouth, 0.094], [0.028, 0.004, 0.012]),
    ...SIDES.flatMap(([, x]) => [
      ellipsoid([0.033 * x, eyes, 0.097], [0.011, 0.011, 0.008]),
      ellipsoid([0.033 * x, brows, 0.092], [0.019, 0.003, 0.008]),
    ]),
  ];
  const part = partOf(
    features.map((geometry): Piece => [geometry, jointAt('Head')]),
    DARK,
  );
  const raising = (
    name: string,
    lift: (x: number, y: number) => number,
  ): { name: string; positions: Float32Array } => ({
    name,
    positions: part.positions.map((y, at, all) => (at % 3 === 1 ? lift(all[at - 1], y) : 0)),
  });
  const near = (y: number, level: number): boolean => Math.abs(y - level) < 0.012;
  const morphs = [
    raising('JawOpen', (_, y) => (near(y, mouth) ? 3 * (y - mouth) - 0.008 : 0)),
    raising('BrowInnerUp', (x, y) => (near(y, brows) ? 0.25 * (0.06 - Math.abs(x)) : 0)),
    ...SIDES.flatMap(([side, sign]) => [
      raising(`EyeBlink${side}`, (x, y) => (near(y, eyes) && x * sign > 0 ? 0.85 * (eyes - y) : 0)),
      raising(`MouthSmile${side}`, (x, y) => (near(y, mouth) && x * sign > 0 ? 16 * x * x : 0)),
    ]),
  ];
  return { ...part, morphs };
}

export function figure(): ImportedModel {
  const skeleton = JOINTS.map(([name, parent, offset]): ModelNode => {
    return { name, joint: true, parent: parent ? jointAt(parent) : undefined, rest: [...offset, ...NO_TRS.slice(3)] };
  });
  const clips = figureClips(skeleton);
  const nodes = [...skeleton, skinnedNode('Body', [body(skeleton)], skeleton), skinnedNode('Face', [face()], skeleton)];
  return { nodes, clips, playing: clips[0] };
}

export async function storedFigure(): Promise<{ fields: FigureFields; assets: Asset[] }> {
  const model = figure();
  const library = new Library(() => {});
  await library.add(model.nodes);
  const geometry = await library.asset();
  const { asset, fields } = rigging(model) as NonNullable<ReturnType<typeof rigging>>;
  const strips = fields.strips?.map((strip) => ({ ...strip, mode: 'loop' as const }));
  return { fields: { ...fields, strips, properties: { Asset: geometry.id } }, assets: [geometry, asset] };
}
