import type { itemCommands, ItemState } from '../../core/commands/items.ts';
import { UserError } from '../../core/errors.ts';
import { hpbFromQuat, newQuat } from '../../core/math/rotation.ts';
import type { Vec3 } from '../../core/math/scalar.ts';
import { rotationOf } from '../../core/math/transform.ts';
import { sameName } from '../../core/names.ts';
import { addItem, checkItemName, findItem, removeItem, setChannel } from '../../core/project/build.ts';
import { inOrder, type Project } from '../../core/project/project.ts';
import { typeOf, type Item } from '../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../core/scene/itemTypes.ts';
import { FOCAL_LENGTH, lensOf } from '../../core/scene/lens.ts';
import type { CommandContext, Handlers } from './context.ts';

function add(context: CommandContext, type: string, name: string, fields?: Partial<Item>): string {
  context.workspace.select([context.edit((draft) => addItem(draft, type, name, fields).id)]);
  return name;
}

/** An item by name, or null for "none" unless an item has that name. */
export function itemOrNone(project: Project, name: string): Item | null {
  const none = sameName(name, 'none') && !Object.values(project.items).some((item) => sameName(item.name, name));
  return none ? null : findItem(project, name);
}

function setMotion(context: CommandContext, first: number, values: number[], name: string | undefined): void {
  const { id } = context.item(name);
  const { time } = context.studio;
  context.edit((draft) => {
    values.forEach((value, axis) => setChannel(draft.items[id], MOTION_CHANNELS[first + axis].name, value, time));
  });
}

function stateOf({ studio: { stage, time } }: CommandContext, item: Item): ItemState {
  const position = [...stage.position(new Float64Array(3), item.id, time)] as Vec3;
  const rotation: Vec3 = [0, 0, 0];
  hpbFromQuat(rotation, 0, rotationOf(newQuat(), stage.world(item.id, time)));
  const values = [...stage.values(item.id, time)];
  const named = typeOf(item).channels.map((channel, index) => [channel.name, values[index]] as const);
  const channels = Object.fromEntries(named.slice(MOTION_CHANNELS.length));
  if (item.type === 'camera') channels[FOCAL_LENGTH.name] = lensOf(item, values).focalLength;
  return {
    name: item.name,
    type: item.type,
    position: values.slice(0, 3) as Vec3,
    rotation: values.slice(3, 6) as Vec3,
    scale: values.slice(6, 9) as Vec3,
    channels,
    world: { position, rotation },
  };
}

export const itemHandlers: Handlers<typeof itemCommands> = {
  AddNull: (context, name) => add(context, 'null', name),
  AddCamera: (context, name) => add(context, 'camera', name),
  AddLight: (context, Kind, name) => add(context, 'light', name, { properties: { Kind } }),
  AddMesh: (context, Shape, name) => add(context, 'mesh', name, { properties: { Shape } }),

  RemoveItem(context, name) {
    const item = context.item(name);
    context.edit((draft) => removeItem(draft, item));
  },

  ListItems: ({ project }) =>
    inOrder(project.items).map(({ name, type, parent }) => {
      return { name, type, parent: parent === null ? null : project.items[parent].name };
    }),

  GetItem: (context, name) => stateOf(context, context.item(name)),
  SelectItem: ({ workspace, project }, names) => workspace.select(names.map((name) => findItem(project, name).id)),

  Rename(context, name, subject) {
    const { id } = context.item(subject);
    checkItemName(context.project, name, id);
    context.edit((draft) => void (draft.items[id].name = name));
  },

  ParentItem(context, parentName, name) {
    const { id } = context.item(name);
    const parent = itemOrNone(context.project, parentName);
    context.edit((draft) => void (draft.items[id].parent = parent?.id ?? null));
  },

  Position: (context, x, y, z, name) => setMotion(context, 0, [x, y, z], name),
  Rotation: (context, heading, pitch, bank, name) => setMotion(context, 3, [heading, pitch, bank], name),
  Scale: (context, x, y, z, name) => setMotion(context, 6, [x, y, z], name),

  SetChannel(context, channel, value, name) {
    const { id } = context.item(name);
    context.edit((draft) => setChannel(draft.items[id], channel, value, context.studio.time));
  },

  CurrentCamera(context, name) {
    const camera = context.item(name);
    if (camera.type !== 'camera') throw new UserError(`"${camera.name}" is not a camera.`);
    context.edit((draft) => void (draft.scene.camera = camera.id));
  },
};
