/** The items of models that are outside every character, with one take as their keys. */
import { setMotion, setSampled } from '../kit/importedMotion.ts';
import type { ImportedItem } from '../kit/importer.ts';
import type { Take, Takes } from './animation.ts';
import { readCamera, readLight, type AttributeContext } from './attributes.ts';
import type { Placed } from './hierarchy.ts';
import { noteShear } from './transforms.ts';

const NULLS = new Set(['', 'Null', 'LimbNode', 'Limb', 'Root', 'Marker', 'Mesh']);

/** The takes that have keys for it. */
export function takesOf({ model, camera, light }: Placed, { all }: Takes): Take[] {
  return all.filter((take) => [model, camera, light].some((object) => object && take.keys(object)));
}

export function itemOf(placed: Placed, drawn: boolean, context: AttributeContext): ImportedItem {
  const { model, camera, light } = placed;
  const { take, note } = context;
  const item: ImportedItem = { name: model.name, type: camera ? 'camera' : light ? 'light' : 'null' };
  if (camera) readCamera(item, camera, model, context);
  else if (light) readLight(item, light, context);
  else if (!NULLS.has(model.subtype)) note(`Nodes of the type ${model.subtype} became nulls.`);
  if (camera?.subtype === 'CameraStereo') note('Stereo cameras became single ones.');

  const times = take.times(placed.motion(take).tracks);
  const matrices = times.map((time) => placed.local(take, time));
  setMotion(item, times, (index) => matrices[index].elements);
  noteShear(matrices, note);

  const visibility = placed.visibility(take);
  const changes = take.times([visibility]);
  const shown = changes.map((time) => visibility.at(time)[0]);
  item.visible = shown.includes(1);
  if (item.visible && shown.includes(0)) {
    if (drawn) setSampled(item, 'Visibility', changes, shown);
    else if (light) note('Lights that are hidden for a time stay on.');
  }
  return item;
}
