/** A joint is no item until one is asked for, but its name can stand wherever an item's would call for that. */
import { UserError } from '../../core/base/errors.ts';
import { findNamed, freeName, sameName } from '../../core/base/names.ts';
import { rigsOf, type Rig } from '../../core/model/rig.ts';
import { addItem } from '../../core/project/build.ts';
import { itemsBy, itemsNamed } from '../../core/project/itemTable.ts';
import type { Project } from '../../core/project/project.ts';
import { itemSchema, type Item } from '../../core/scene/item.ts';
import { Stage } from '../../core/scene/stage.ts';
import type { CommandContext } from './context.ts';

export interface JointOf {
  model: Item;
  joint: string;
}

export function rigOf({ session }: CommandContext, model: Item): Rig {
  if (!model.rig) throw new UserError(`"${model.name}" has no joints, blend shapes or clips.`);
  const rig = rigsOf(session.store)(model.rig.asset);
  if (!rig) throw new UserError(`The project lacks the joints and clips of "${model.name}". Relink it to its file.`);
  return rig;
}

/** Any node can be held on to, and not only those that bend a skin. */
export function jointNamed(context: CommandContext, model: Item, name: string): JointOf {
  return {
    model,
    joint: findNamed(`joint of "${model.name}"`, name, rigOf(context, model).nodes, (node) => node.name).name,
  };
}

/** For a name that no item has: `Model/Joint`, or a joint that only one model has. */
export function findJoint(context: CommandContext, name: string): JointOf | undefined {
  const { items } = context.project;
  if (itemsNamed(items, name).length > 0) return undefined;
  const models = itemsBy(items, 'type')('model').filter(({ rig }) => rig);
  const owner = models.find((model) => sameName(name.slice(0, model.name.length + 1), `${model.name}/`));
  if (owner) return jointNamed(context, owner, name.slice(owner.name.length + 1));
  const rigs = rigsOf(context.session.store);
  const found = models.filter(({ rig }) => rigs(rig?.asset ?? '')?.nodes.some((node) => sameName(node.name, name)));
  if (found.length > 1)
    throw new UserError(`Several models have the joint "${name}". Name one, as in "${found[0].name}/${name}".`);
  return found.length > 0 ? jointNamed(context, found[0], name) : undefined;
}

function itemOf(project: Project, { model, joint }: JointOf): Item | undefined {
  return itemsBy(
    project.items,
    'parent',
  )(model.id).find(({ type, properties }) => type === 'joint' && properties.Joint === joint);
}

export function ensureJointItem(context: CommandContext, wanted: JointOf): Item {
  const { model, joint } = wanted;
  const taken = (key: string): boolean => itemsNamed(context.project.items, key).length > 0;
  const name = (): string => freeName(taken(joint) ? `${model.name.slice(0, 40)} ${joint}` : joint, taken);
  const id =
    itemOf(context.project, wanted)?.id ??
    context.edit((draft) => addItem(draft, 'joint', name(), { parent: model.id, properties: { Joint: joint } }).id);
  return context.project.items[id];
}

/** The name of an item: the one given, or that of the joint's item, which is made if need be. */
export function itemNameFor(context: CommandContext, name: string): string {
  const joint = findJoint(context, name);
  return joint ? ensureJointItem(context, joint).name : name;
}

/** The stage at the playhead with items for these joints of one model, which are in no project. */
export function stageWithJoints(
  context: CommandContext,
  model: Item,
  joints: string[],
): { stage: Stage; items: Item[] } {
  const { project, studio, session } = context;
  const items = joints.map(
    (joint, order) =>
      itemOf(project, { model, joint }) ??
      itemSchema.parse({
        id: `joint ${order}`,
        type: 'joint',
        name: joint,
        order,
        parent: model.id,
        properties: { Joint: joint },
      }),
  );
  const added = new Map(items.map((item) => [item.id, item]));
  const stage = new Stage(
    {
      find: (id) => added.get(id) ?? project.items[id],
      children: itemsBy(project.items, 'parent'),
      animated: () => [],
    },
    ({ id }) => studio.runners.driversOf(id),
    rigsOf(session.store),
  );
  return { stage, items };
}
