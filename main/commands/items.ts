import { UserError } from '../../core/base/errors.ts';
import { sameName } from '../../core/base/names.ts';
import type { itemCommands, ItemState } from '../../core/commands/items.ts';
import { hpbFromQuat, newQuat } from '../../core/math/rotation.ts';
import type { Vec3 } from '../../core/math/scalar.ts';
import { rotationOf } from '../../core/math/transform.ts';
import { rigsOf } from '../../core/model/rig.ts';
import { addItem, checkItemName, clonesOf, findItem, removeItems, withDescendants } from '../../core/project/build.ts';
import { itemsNamed } from '../../core/project/itemTable.ts';
import { inOrder, type Project } from '../../core/project/project.ts';
import { projectStage } from '../../core/project/projectStage.ts';
import { reparented } from '../../core/project/reparent.ts';
import { movesItem } from '../../core/project/traits.ts';
import type { ChannelDriver } from '../../core/scene/channelDriver.ts';
import { isShown, ownValues, typeOf, type Item } from '../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../core/scene/itemTypes.ts';
import { FOCAL_LENGTH, lensOf } from '../../core/scene/lens.ts';
import type { Stage } from '../../core/scene/stage.ts';
import { switched } from '../../core/syntax/args.ts';
import type { CommandContext, Handlers } from './context.ts';
import { findJoint, itemNameFor, stageWithJoints } from './joints.ts';
import { warnOfScaledRig } from './scaledRigs.ts';

function add(context: CommandContext, type: string, name: string, fields?: Partial<Item>): string {
  context.session.select([context.edit((draft) => addItem(draft, type, name, fields).id)]);
  return name;
}

/** An item by name, or null for "none" unless an item has that name. */
export function itemOrNone(project: Project, name: string): Item | null {
  const none = sameName(name, 'none') && itemsNamed(project.items, name).length === 0;
  return none ? null : findItem(project, name);
}

/** A parent or a target, which may be a joint. */
function relative(context: CommandContext, name: string): Item | null {
  const item = sameName(name, 'none') ? name : itemNameFor(context, name);
  return itemOrNone(context.project, item);
}

function movable(item: Item): Item {
  if (item.type === 'joint') throw new UserError(`"${item.name}" is a joint, and stays with its model.`);
  return item;
}

export function editItem(context: CommandContext, { id }: Item, change: (draft: Item) => unknown): void {
  context.edit((draft) => void change(draft.items[id]));
}

/** The stage with whatever traits drive held as it is now, so that it can be asked about any time. */
function heldStage({ project, session, studio: { stage, time } }: CommandContext): Stage {
  const driven = new Set(Object.values(project.traits).map((trait) => trait.item));
  const holding = (id: string): ChannelDriver[] => {
    const own = ownValues(project.items[id], time);
    const held = [...stage.values(id, time).entries()].filter(
      ([index, value]) => index < own.length && value !== own[index],
    );
    return [{ drive: (values) => held.forEach(([index, value]) => (values[index] = value)) }];
  };
  return projectStage(project, new Map([...driven].map((id) => [id, holding(id)])), rigsOf(session.store));
}

function stateOf(stage: Stage, time: number, item: Item): ItemState {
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
    visible: isShown(item, values),
    world: { position, rotation },
  };
}

export const itemHandlers: Handlers<typeof itemCommands> = {
  AddNull: (context, name) => add(context, 'null', name),
  AddCamera: (context, name) => add(context, 'camera', name),
  AddLight: (context, Kind, name) => add(context, 'light', name, { properties: { Kind } }),
  AddDistantLight: (context, name) => itemHandlers.AddLight(context, 'distant', name),
  AddPointLight: (context, name) => itemHandlers.AddLight(context, 'point', name),
  AddSpotlight: (context, name) => itemHandlers.AddLight(context, 'spot', name),
  AddMesh: (context, Shape, name) => add(context, 'mesh', name, { properties: { Shape } }),

  RemoveItem(context, name) {
    const item = context.item(name);
    context.edit((draft) => removeItems(draft, [item]));
  },

  ClearSelected(context) {
    const items = context.session.selection.map((id) => context.project.items[id]);
    if (items.length === 0) throw new UserError('No item is selected.');
    context.edit((draft) => removeItems(draft, items));
  },

  Clone(context, count, name) {
    const clones = clonesOf(context.project, context.item(name), count ?? 1);
    context.addItems(clones);
    context.session.select(clones.map(({ id }) => id));
    return clones.map((clone) => clone.name);
  },

  ListItems: ({ project }) =>
    inOrder(project.items).map(({ name, type, parent }) => {
      return { name, type, parent: parent === null ? null : project.items[parent].name };
    }),

  GetItem(context, name) {
    const { stage, time } = context.studio;
    const joint = name === undefined ? undefined : findJoint(context, name);
    if (!joint) return stateOf(stage, time, context.item(name));
    const posed = stageWithJoints(context, joint.model, [joint.joint]);
    return stateOf(posed.stage, time, posed.items[0]);
  },

  Rename(context, name, subject) {
    const { id } = context.item(subject);
    checkItemName(context.project, name, id);
    context.edit((draft) => void (draft.items[id].name = name));
  },

  ParentItem(context, parentName, name) {
    const { id } = movable(context.item(name));
    const parent = relative(context, parentName);
    context.edit((draft) => void (draft.items[id].parent = parent?.id ?? null));
    warnOfScaledRig(context, id);
  },

  ParentInPlace(context, parentName, name) {
    const before = movable(context.item(name));
    const parent = relative(context, parentName);
    const { project, studio, workspace } = context;
    if (before.parent === (parent?.id ?? null)) return;
    const { item, exact } = reparented(heldStage(context), before, parent, studio.time);
    context.edit((draft) => void (draft.items[item.id] = item));
    warnOfScaledRig(context, item.id);
    if (!exact)
      workspace.notices.notify('warning', `"${item.name}" changed shape, because a parent is scaled unevenly.`);
    if (Object.values(project.traits).some((trait) => trait.item === item.id && movesItem(trait))) {
      workspace.notices.notify(
        'warning',
        `The traits and takes that move "${item.name}" now act relative to its new parent.`,
      );
    }
  },

  TargetItem(context, targetName, name) {
    const item = context.item(name);
    const target = relative(context, targetName);
    if (target && withDescendants(context.project, item).includes(target)) {
      throw new UserError(`"${item.name}" cannot point at itself or at something that it carries.`);
    }
    editItem(context, item, (draft) => (draft.target = target?.id ?? null));
  },

  ItemVisibility: (context, setting, name) =>
    editItem(context, context.item(name), (draft) => (draft.visible = switched(setting, draft.visible))),
};
