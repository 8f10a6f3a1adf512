import { hpbNearest, invertQuat, multiplyQuat, newQuat, quatFromHpb } from '../../math/rotation.ts';
import { clamp } from '../../math/scalar.ts';
import { invertTransform, newTransform, rotationOf, scaleOf, transformPoint } from '../../math/transform.ts';
import { TIME, type NodeType } from '../nodeType.ts';
import { color, rotation, scalar, vector } from './sockets.ts';

const category = 'Stage';
const turn = newQuat();
const given = newQuat();
const point = new Float64Array(3);
const inverse = newTransform();

const itemInfo: NodeType = {
  type: 'ItemInfo',
  label: 'Item Info',
  category,
  help: 'Where an item is: in the world, or local to its parent.',
  inputs: [],
  outputs: [vector('Position'), rotation('Rotation'), vector('Scale')],
  options: [
    { name: 'Item', kind: 'item' },
    { name: 'Space', kind: 'choice', choices: ['World', 'Local'] },
  ],
  timed: true,
  build({ outputs: [position, hpb, scale], option, host }) {
    const id = host.itemId(option('Item'));
    const local = option('Space') === 'Local';
    return (v) => {
      const stage = host.stage();
      // An item that has been removed marks the node, which holds its last place.
      if (!stage.has(id)) return void (v[position] = NaN);
      if (local) return void v.set(stage.values(id, v[TIME]).subarray(0, 9), position);
      v.set(stage.position(point, id, v[TIME]), position);
      const world = stage.world(id, v[TIME]);
      hpbNearest(v, hpb, rotationOf(turn, world));
      scaleOf(v, scale, world);
    };
  },
};

function spaceNode(toWorld: boolean): NodeType {
  return {
    type: toWorld ? 'LocalToWorld' : 'WorldToLocal',
    label: toWorld ? 'Local to World' : 'World to Local',
    category,
    help: `Takes a position and a rotation ${toWorld ? 'out of' : 'into'} an item's space, or its parent's. A motion trait works in its parent's.`,
    inputs: [vector('Position'), rotation('Rotation')],
    outputs: [vector('Position'), rotation('Rotation')],
    options: [
      { name: 'Item', kind: 'item' },
      { name: 'Space of', kind: 'choice', choices: ['Its parent', 'The item'] },
    ],
    timed: true,
    build({ inputs: [position, hpb], outputs: [moved, turned], option, host }) {
      const id = host.itemId(option('Item'));
      const ofParent = option('Space of') === 'Its parent';
      return (v) => {
        const stage = host.stage();
        const space = stage.has(id) && (ofParent ? stage.space(id, v[TIME]) : stage.world(id, v[TIME]));
        if (!space || (!toWorld && !invertTransform(inverse, space))) return void (v[moved] = NaN);
        transformPoint(v, moved, toWorld ? space : inverse, v, position);
        rotationOf(turn, space);
        hpbNearest(v, turned, multiplyQuat(turn, toWorld ? turn : invertQuat(turn, turn), quatFromHpb(given, v, hpb)));
      };
    },
  };
}

const kelvin: NodeType = {
  type: 'Kelvin',
  label: 'Colour from Kelvin',
  category,
  help: 'The colour of a glowing body from 1,000 to 15,000 K, as linear RGB whose brightest part is 1.',
  inputs: [scalar('Kelvin', 5600)],
  outputs: [color('Color')],
  build:
    ({ inputs: [temperature], outputs: [out] }) =>
    (v) => {
      // Krystek's fit of the Planckian locus in CIE 1960 uv, then XYZ with Y = 1, then sRGB primaries.
      const t = clamp(v[temperature], 1000, 15_000);
      const u =
        (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) / (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t);
      const w =
        (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) / (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t);
      const x = (1.5 * u) / w;
      const z = (4 - u - 10 * w) / (2 * w);
      const red = 3.2406 * x - 1.5372 - 0.4986 * z;
      const green = -0.9689 * x + 1.8758 + 0.0415 * z;
      const blue = 0.0557 * x - 0.204 + 1.057 * z;
      const most = Math.max(red, green, blue);
      v[out] = red / most;
      v[out + 1] = Math.max(0, green / most);
      v[out + 2] = Math.max(0, blue / most);
    },
};

const comment: NodeType = {
  type: 'Comment',
  label: 'Comment',
  category: 'Note',
  help: 'A note for whoever reads the graph.',
  inputs: [],
  outputs: [],
  options: [{ name: 'Text', kind: 'note' }],
  build: () => () => {},
};

export const stageNodes: NodeType[] = [itemInfo, spaceNode(true), spaceNode(false), kelvin, comment];
