/** A scale that only changes the unit would make a rig under it move that many times too far, so it is folded away. */
import type { ImportedItem, ImportedScene } from '../kit/importer.ts';
import { scaleChannel } from './convert.ts';

const SCALES = ['Scale.X', 'Scale.Y', 'Scale.Z'];
const POSITIONS = ['Position.X', 'Position.Y', 'Position.Z'];
/** Between metres, centimetres, millimetres, inches and feet. */
const UNIT_FACTORS = [100, 1000, 2.54, 25.4, 30.48, 1 / 0.0254, 1 / 0.3048].flatMap((factor) => [factor, 1 / factor]);

const scalesOf = ({ values }: ImportedItem): number[] => SCALES.map((channel) => Math.abs(values?.[channel] ?? 1));

/** Blender states a file in centimetres, and scales each of its top items by 100 on top of that item's own scale. */
function sharedFactor({ items, metresPerUnit }: ImportedScene): number {
  const sizes = items
    .flatMap((item) => (item.parent === undefined && !item.model ? scalesOf(item) : []))
    .sort((a, b) => a - b);
  const middle = sizes.at(sizes.length >> 1) ?? 1;
  return Math.abs(Math.log(middle * metresPerUnit)) < Math.abs(Math.log(middle)) ? 1 / metresPerUnit : 1;
}

/** Everything stays where it is. Gives for each item how much its geometry must grow for that. */
export function foldUnitScales(scene: ImportedScene, statedUnit: number): number[] {
  const { items } = scene;
  if (!scene.scalesUnits) return items.map(() => 1);
  const shared = sharedFactor({ ...scene, metresPerUnit: statedUnit });
  const carriers = new Set(items.map(({ parent }) => parent));
  const grown = new Map<number, number>();
  const fold = (index: number | undefined): number => {
    if (index === undefined) return 1;
    const known = grown.get(index);
    if (known !== undefined) return known;
    const item = items[index];
    const above = fold(item.parent);
    const isOwn = (factor: number): boolean => scalesOf(item).every((scale) => Math.abs(scale / factor - 1) < 1e-4);
    const keyed = SCALES.some((channel) => item.envelopes?.[channel]);
    const found = keyed || (item.type === 'model' && !carriers.has(index)) ? undefined : UNIT_FACTORS.find(isOwn);
    const own = found ?? (item.parent === undefined && !(item.model && isOwn(1)) ? shared : 1);
    for (const channel of POSITIONS) scaleChannel(item, channel, above);
    for (const channel of own === 1 ? [] : SCALES) {
      const values = (item.values ??= {});
      values[channel] ??= 1;
      scaleChannel(item, channel, 1 / own);
      if (Math.abs(values[channel] - 1) < 1e-4) values[channel] = 1;
    }
    const [x, y, z] = item.pivot?.position.map((length) => length * above * own) ?? [];
    item.pivot &&= { ...item.pivot, position: [x, y, z] };
    grown.set(index, above * own);
    return above * own;
  };
  return items.map((_, index) => fold(index));
}
