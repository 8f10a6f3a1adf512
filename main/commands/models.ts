import { UserError } from '../../core/base/errors.ts';
import type { modelCommands } from '../../core/commands/models.ts';
import type { Vec3 } from '../../core/math/scalar.ts';
import { addItem, checkItemName, withDescendants } from '../../core/project/build.ts';
import { itemsBy, valuesOf } from '../../core/project/itemTable.ts';
import { isShown, propertyOf, type Item } from '../../core/scene/item.ts';
import { switched } from '../../core/syntax/args.ts';
import { inSlices } from '../base/slices.ts';
import type { Solid } from '../interchange/models/bounds.ts';
import { workOnModels } from '../interchange/models/work.ts';
import type { CommandContext, Handlers } from './context.ts';
import { ensureJointItem, jointNamed, rigOf, stageWithJoints } from './joints.ts';
import { setStandIns } from './standIns.ts';
import { stripHandlers } from './strips.ts';

function* solidsOf({ project, studio: { stage, time } }: CommandContext, items: Item[]): Generator<void, Solid[]> {
  const evaluated = (item: Item): { item: Item; values: number[] } => ({
    item: { ...item, envelopes: {} },
    values: [...stage.values(item.id, time)],
  });
  const solids: Solid[] = [];
  for (const item of items) {
    if ((item.type !== 'model' && item.type !== 'mesh') || !isShown(item, stage.values(item.id, time))) continue;
    const joints = item.rig ? itemsBy(project.items, 'parent')(item.id).filter(({ type }) => type === 'joint') : [];
    solids.push({ ...evaluated(item), world: stage.world(item.id, time).slice(), joints: joints.map(evaluated) });
    yield;
  }
  return solids;
}

export const modelHandlers: Handlers<typeof modelCommands> = {
  ...stripHandlers,

  async GetBounds(context, name) {
    const { project, session, workspace } = context;
    const items = name === undefined ? valuesOf(project.items) : withDescendants(project, context.item(name));
    const solids = await inSlices(solidsOf(context, items));
    await session.store.saved();
    return workspace.jobs.run('Measuring', (job) =>
      workOnModels({ kind: 'bounds', project: session.store.path, solids }, job),
    );
  },

  async AddFigure(context, name) {
    const check = context.stillOpen();
    checkItemName(context.project, name);
    const { fields, assets } = await context.workspace.jobs.run('Adding a figure', (job) =>
      workOnModels({ kind: 'figure' }, job),
    );
    check();
    context.session.store.save({ assets });
    context.session.select([context.edit((draft) => addItem(draft, 'model', name, fields).id)]);
    return name;
  },

  ListJoints(context, name) {
    const model = context.item(name);
    const { nodes } = model.rig ? rigOf(context, model) : { nodes: [] };
    const joints = nodes.filter(({ joint }) => joint);
    const { stage, items } = stageWithJoints(
      context,
      model,
      joints.map((joint) => joint.name),
    );
    return joints.map(({ name, parent }, index) => ({
      name,
      parent: nodes[parent]?.joint ? nodes[parent].name : null,
      position: [...stage.position(new Float64Array(3), items[index].id, context.studio.time)] as Vec3,
    }));
  },

  AddJoint(context, model, joint) {
    const { id, name } = ensureJointItem(context, jointNamed(context, context.item(model), joint));
    context.session.select([id]);
    return name;
  },

  async StandIn(context, kind, name) {
    const top = context.item(name);
    const items = withDescendants(context.project, top).filter(
      (item) => item.type === 'model' && propertyOf(item, 'Asset') !== '',
    );
    if (items.length === 0) throw new UserError(`"${top.name}" is no model and carries none.`);
    await setStandIns(context, items, kind);
  },

  WorkLight: (context, setting = 'toggle') =>
    context.edit(({ scene }) => void (scene.workLight = switched(setting, scene.workLight))),
};
