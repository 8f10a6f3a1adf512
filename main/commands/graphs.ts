import type { graphCommands } from '../../core/commands/graphs.ts';
import { UserError } from '../../core/errors.ts';
import { GraphEditor } from '../../core/graph/edit.ts';
import type { SocketContext } from '../../core/graph/nodeType.ts';
import { describeNodeType, viewGraph } from '../../core/graph/view.ts';
import { sameName } from '../../core/names.ts';
import { findItem } from '../../core/project/build.ts';
import type { Project, Trait } from '../../core/project/project.ts';
import { findTrait } from '../../core/project/traits.ts';
import { socketContext } from '../studio/runners.ts';
import type { CommandContext, Handlers } from './context.ts';

function socketsFor({ workspace }: CommandContext, project: Project, trait: Trait): SocketContext {
  return socketContext(project, trait, (device) => workspace.hub.tracksOf(device));
}

/** An editor for the graph of a trait in a draft. */
export function editorFor(context: CommandContext, draft: Project, trait: Trait): GraphEditor {
  return new GraphEditor(trait.graph, context.workspace.nodeTypes, socketsFor(context, draft, trait));
}

export function editGraph<T>(context: CommandContext, traitName: string, change: (editor: GraphEditor) => T): T {
  const { id } = findTrait(context.project, traitName);
  return context.edit((draft) => change(editorFor(context, draft, draft.traits[id])));
}

/** What an option stores for a typed value: traits and items by id, so that renaming them breaks nothing. */
function storedOption({ project, workspace }: CommandContext, kind: string | undefined, value: string): string {
  if (value === '') return value;
  if (kind === 'trait') return findTrait(project, value).id;
  if (kind === 'item') return findItem(project, value).id;
  return kind === 'device' ? (workspace.hub.find(value.trim())?.name ?? value.trim()) : value;
}

export const graphHandlers: Handlers<typeof graphCommands> = {
  GetGraph(context, name) {
    const trait = findTrait(context.project, name);
    return viewGraph(trait.graph, context.workspace.nodeTypes, socketsFor(context, context.project, trait));
  },

  ListNodeTypes: ({ workspace }) => workspace.nodeTypes.all().map(describeNodeType),
  AddNode: (context, trait, type, x = 0, y = 0) => editGraph(context, trait, (editor) => editor.add(type, x, y)),
  RemoveNodes: (context, trait, nodes) =>
    editGraph(context, trait, (editor) => nodes.forEach((id) => editor.remove(id))),
  MoveNode: (context, trait, node, x, y) =>
    editGraph(context, trait, (editor) => void Object.assign(editor.node(node), { x, y })),
  Connect: (context, trait, from, output, to, input) =>
    editGraph(context, trait, (editor) => editor.connect(from, output, to, input)),
  Disconnect: (context, trait, node, input) => editGraph(context, trait, (editor) => editor.disconnect(node, input)),

  SetNodeInput(context, trait, node, input, values) {
    if (values.length !== 1 && values.length !== 3) throw new UserError('SetNodeInput takes one number or three.');
    const [x, y, z] = values;
    editGraph(context, trait, (editor) => editor.setValue(node, input, values.length === 1 ? x : [x, y, z]));
  },

  SetNodeOption: (context, trait, node, option, value) =>
    editGraph(context, trait, (editor) => {
      const options = context.workspace.nodeTypes.find(editor.node(node).type)?.options;
      const kind = options?.find((spec) => sameName(spec.name, option))?.kind;
      editor.setOption(node, option, storedOption(context, kind, value));
    }),
};
