import { UserError } from '../../core/base/errors.ts';
import { nameKey } from '../../core/base/names.ts';
import type { selectionCommands } from '../../core/commands/selection.ts';
import { currentCamera, inOrder } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import type { CommandContext, Handlers } from './context.ts';
import { itemNameFor } from './joints.ts';

type Kind = 'object' | 'light' | 'camera';

function kindOf({ type }: Item): Kind {
  return type === 'light' || type === 'camera' ? type : 'object';
}

function select({ workspace }: CommandContext, id: string | null | undefined, otherwise: string): void {
  if (!id) throw new UserError(otherwise);
  workspace.session.select([id]);
}

function step(context: CommandContext, by: number): void {
  const item = context.item(undefined);
  const peers = inOrder(context.project.items).filter((other) => kindOf(other) === kindOf(item));
  context.session.select([peers[(peers.indexOf(item) + by + peers.length) % peers.length].id]);
}

function editKind(context: CommandContext, kind: Kind): void {
  const { project, session } = context;
  const selected = session.selection.map((id) => project.items[id]).reverse();
  const candidates = [...selected, currentCamera(project), ...inOrder(project.items)];
  select(context, candidates.find((item) => item && kindOf(item) === kind)?.id, `The stage has no ${kind}.`);
}

function selectionWithout({ session }: CommandContext, id: string): string[] {
  return session.selection.filter((other) => other !== id);
}

export const selectionHandlers: Handlers<typeof selectionCommands> = {
  SelectItem: (context, names) =>
    context.session.select(names.map((name) => context.item(itemNameFor(context, name)).id)),

  SelectByName: (context, name) => context.session.select([context.item(name).id]),

  SelectByPartialName({ project, workspace }, text) {
    const found = inOrder(project.items).filter(({ name }) => nameKey(name).includes(nameKey(text)));
    if (found.length === 0) throw new UserError(`No item has ${JSON.stringify(text)} in its name.`);
    workspace.session.select(found.map(({ id }) => id));
  },

  AddToSelection(context, name) {
    const { id } = context.item(name);
    context.session.select([...selectionWithout(context, id), id]);
  },

  RemoveFromSelection: (context, name) => context.session.select(selectionWithout(context, context.item(name).id)),
  NextItem: (context) => step(context, 1),
  PreviousItem: (context) => step(context, -1),

  SelectParent(context) {
    const { parent, name } = context.item(undefined);
    select(context, parent, `"${name}" has no parent.`);
  },

  SelectChild(context) {
    const { id, name } = context.item(undefined);
    select(
      context,
      inOrder(context.project.items).find((item) => item.parent === id)?.id,
      `"${name}" has no children.`,
    );
  },

  EditObjects: (context) => editKind(context, 'object'),
  EditLights: (context) => editKind(context, 'light'),
  EditCameras: (context) => editKind(context, 'camera'),
};
