import type { LearnedTrack } from '../devices/tracks.ts';
import { fragmentSchema } from '../graph/fragment.ts';
import type { Graph } from '../graph/graph.ts';
import type { GraphMenu } from '../graph/menus.ts';
import type { GraphView, NodeTypeInfo } from '../graph/view.ts';
import { device, integer, json, named, number, optional, rest, text, trait } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

const node = named('node');

export const LEARN_JOB = 'Learning a control';

export const graphCommands = {
  GetGraph: returning<GraphView>()("Gives a trait's nodes, with their sockets, and its wires.", trait),
  ListNodeTypes: returning<NodeTypeInfo[]>()('Lists the types of node.'),
  AddNode: returning<string>()(
    'Adds a node and returns its id.',
    trait,
    named('type'),
    optional(number('x')),
    optional(number('y')),
  ),
  RemoveNodes: command('Removes nodes with their wires.', trait, rest(node)),
  MoveNode: command('Moves a node in the editor.', trait, node, number('x'), number('y')),
  Connect: command(
    "Wires an output to an input, in place of what fed it. The target node's id is Target.",
    trait,
    named('from'),
    named('output'),
    named('to'),
    named('input'),
  ),
  Disconnect: command('Removes the wire into an input.', trait, node, named('input')),
  SetNodeInput: command(
    'Sets the value of an unwired input: one number or three.',
    trait,
    node,
    named('input'),
    rest(number('value')),
  ),
  SetNodeOption: command(
    "Sets an option, such as a Device node's Device. An empty trait or item means the graph's own.",
    trait,
    node,
    named('option'),
    text('value'),
  ),
  CopyNodes: returning<Graph>()(
    'Gives nodes, or else all, with the wires between them, as a fragment for PasteNodes.',
    trait,
    rest(node),
  ),
  CutNodes: returning<Graph>()('Like CopyNodes, and removes the nodes.', trait, rest(node)),
  PasteNodes: returning<string[]>()(
    'Adds a fragment with its top left corner at x, y and returns the new ids.',
    trait,
    json('fragment', 'nodes and wires as CopyNodes gives them', fragmentSchema),
    optional(number('x')),
    optional(number('y')),
  ),
  DuplicateNodes: returning<string[]>()(
    'Adds copies of nodes, or else of all, and returns the new ids.',
    trait,
    rest(node),
  ),
  ArrangeNodes: command('Lays a graph out in columns from left to right.', trait),
  ListGraphMenus: returning<GraphMenu[]>()("Lists the graph editor's pop-up menus with their keys and entries."),
  LearnTrack: returning<LearnedTrack>()(
    'Waits, for 10 seconds unless told, for a control to be pressed or moved, and gives its device, track, type and component.',
    optional(number('seconds', 1, 600)),
  ),
  ConnectTrack: command(
    'Wires a track to an input of any node. Where the input takes one number of three, a Split node picks the component.',
    trait,
    device,
    named('track'),
    node,
    named('input'),
    optional(integer('component', 0, 2)),
  ),
};
