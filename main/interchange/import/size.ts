import { Box3, Vector3 } from 'three';
import type { Vec3 } from '../../../core/math/scalar.ts';
import type { Item } from '../../../core/scene/item.ts';
import { Stage } from '../../../core/scene/stage.ts';
import type { ImportedModel } from '../kit/model.ts';
import { Measure, restPose } from '../models/measure.ts';
import { rightHanded } from './models.ts';

/** The longest sides, in metres, that are believed without a word. */
const USUAL = { set: [0.02, 300], character: [0.1, 30] };

/** About how large the models are together, at rest. Says so if that looks like the wrong unit. */
export function sizeOf(
  items: Item[],
  models: (ImportedModel | undefined)[],
  time: number,
  note: (text: string) => void,
): Vec3 | undefined {
  const stage = new Stage(items);
  const boxes = new Map<ImportedModel, Box3>();
  const whole = new Box3();
  models.forEach((model, index) => {
    if (!model) return;
    if (!boxes.has(model)) {
      const { min, max } = new Measure().add(model.nodes, restPose(model.nodes)).bounds;
      boxes.set(model, new Box3(new Vector3(min[0], min[1], -max[2]), new Vector3(max[0], max[1], -min[2])));
    }
    whole.union((boxes.get(model) as Box3).clone().applyMatrix4(rightHanded(stage.world(items[index].id, time))));
  });
  if (whole.isEmpty()) return undefined;
  const size = whole.getSize(new Vector3()).toArray();
  const longest = Math.max(...size);
  const [first, ...others] = boxes.keys();
  const [least, most] = others.length === 0 && first.nodes.some(({ skin }) => skin) ? USUAL.character : USUAL.set;
  if (longest > most || (longest > 0 && longest < least)) {
    const advice = longest > most ? 'a smaller unit, such as cm' : 'a larger unit, such as m';
    note(
      `It is ${Number(longest.toPrecision(3))} m across, which looks like the wrong unit. If so, undo and import it with ${advice}.`,
    );
  }
  return size;
}
