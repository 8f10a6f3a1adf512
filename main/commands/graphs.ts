import { UserError } from '../../core/base/errors.ts';
import { findNamed, nameKey, sameName } from '../../core/base/names.ts';
import { LEARN_JOB, type graphCommands } from '../../core/commands/graphs.ts';
import { GraphEditor } from '../../core/graph/edit.ts';
import { copyNodes, pasteNodes } from '../../core/graph/fragment.ts';
import { canFeed, DEVICE_NODE, type Graph } from '../../core/graph/graph.ts';
import { arrange, NODE_WIDTH } from '../../core/graph/layout.ts';
import { linkTrack } from '../../core/graph/link.ts';
import type { SocketContext } from '../../core/graph/nodeType.ts';
import { describeNodeType, viewGraph } from '../../core/graph/view.ts';
import { findItem } from '../../core/project/build.ts';
import type { Project, Trait } from '../../core/project/project.ts';
import { findTrait } from '../../core/project/traits.ts';
import { learnTrack } from '../devices/hub/learn.ts';
import { socketContext } from '../studio/evaluation/runners.ts';
import type { CommandContext, Handlers } from './context.ts';

function socketsFor({ workspace }: CommandContext, project: Project, trait: Trait): SocketContext {
  return socketContext(project, trait, (device) => workspace.hub.tracksOf(device));
}

/** An editor for the graph of a trait in a draft. */
export function editorFor(context: CommandContext, draft: Project, trait: Trait): GraphEditor {
  return new GraphEditor(trait.graph, context.workspace.nodeTypes, socketsFor(context, draft, trait));
}

/** Under two names a device would come as two samples at each instant, and the graph would run on half of each. */
function useOneNameEach({ workspace: { hub } }: CommandContext, { nodes }: Graph): void {
  const readers = nodes.filter(({ type, options }) => type === DEVICE_NODE && options.Device);
  for (const alike of Map.groupBy(readers, ({ options }) => nameKey(hub.namesOf(options.Device)[0])).values()) {
    if (alike.every(({ options }) => sameName(options.Device, alike[0].options.Device))) continue;
    for (const { options } of alike) [options.Device] = hub.namesOf(options.Device);
  }
}

export function editGraph<T>(context: CommandContext, traitName: string, change: (editor: GraphEditor) => T): T {
  const { id } = findTrait(context.project, traitName);
  return context.edit((draft) => {
    const result = change(editorFor(context, draft, draft.traits[id]));
    useOneNameEach(context, draft.traits[id].graph);
    return result;
  });
}

/** What an option stores for a typed value: traits and items by id, so that renaming them breaks nothing. */
function storedOption({ project, workspace }: CommandContext, kind: string | undefined, value: string): string {
  if (value === '') return value;
  if (kind === 'trait') return findTrait(project, value).id;
  if (kind === 'item') return findItem(project, value).id;
  return kind === 'device' ? (workspace.hub.find(value.trim())?.name ?? value.trim()) : value;
}

const DUPLICATE_OFFSET = 40;

function copy(context: CommandContext, traitName: string, nodes: string[]): Graph {
  return copyNodes(editorFor(context, context.project, findTrait(context.project, traitName)), nodes);
}

function paste(context: CommandContext, traitName: string, fragment: Graph, x?: number, y?: number): string[] {
  const { project, workspace } = context;
  for (const node of fragment.nodes) {
    for (const [option, id] of Object.entries(node.options)) {
      const kind = workspace.nodeTypes.get(node.type).options?.find(({ name }) => sameName(name, option))?.kind;
      if ((kind === 'trait' || kind === 'item') && id && !Object.hasOwn(project[`${kind}s`], id)) {
        throw new UserError(`The ${kind} that ${node.id.slice(0, 200)} reads is not in this project.`);
      }
    }
  }
  const scratch = editorFor(context, project, { ...findTrait(project, traitName), graph: { nodes: [], wires: [] } });
  return editGraph(context, traitName, (editor) => pasteNodes(editor, scratch, fragment, x, y));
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

  CopyNodes: copy,
  PasteNodes: paste,

  CutNodes(context, trait, nodes) {
    const fragment = copy(context, trait, nodes);
    editGraph(context, trait, (editor) => fragment.nodes.forEach(({ id }) => editor.remove(id)));
    return fragment;
  },

  DuplicateNodes(context, trait, names) {
    const { nodes, wires } = copy(context, trait, names);
    const moved = nodes.map((node) => ({ ...node, x: node.x + DUPLICATE_OFFSET, y: node.y + DUPLICATE_OFFSET }));
    return paste(context, trait, { nodes: moved, wires });
  },

  ArrangeNodes(context, name) {
    // Laying out a large graph would hold up the samples.
    context.studio.refuseWhileRecording('arrange a graph');
    const trait = findTrait(context.project, name);
    const places = arrange(
      viewGraph(trait.graph, context.workspace.nodeTypes, socketsFor(context, context.project, trait)),
    );
    editGraph(context, name, ({ graph }) => graph.nodes.forEach((node, index) => Object.assign(node, places[index])));
  },

  ListGraphMenus: ({ workspace }) =>
    workspace.graphMenus.all().map(({ name, key, entries }) => ({ name, key, entries })),
  LearnTrack: ({ workspace: { jobs, hub } }, seconds = 10) =>
    jobs.run(LEARN_JOB, (job) => learnTrack(hub, seconds, job)),

  ConnectTrack(context, trait, deviceName, trackName, node, input, component = 0) {
    const { hub } = context.workspace;
    const device = hub.device(deviceName).name;
    const { name, type } = findNamed(`track of ${device}`, trackName, hub.tracksOf(device), (track) => track.name);
    const source = { device, names: hub.namesOf(device), track: name, present: true };
    editGraph(context, trait, (editor) => {
      const to = editor.node(node);
      if (canFeed(type, editor.input(to, input).type)) return linkTrack(editor, source, input, to.id);
      const split = editor.add('Split', to.x - NODE_WIDTH - 80, to.y + 180);
      linkTrack(editor, source, 'Vector', split);
      editor.connect(split, 'XYZ'[component], to.id, input);
    });
  },
};
