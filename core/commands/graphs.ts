import type { GraphView, NodeTypeInfo } from '../graph/view.ts';
import { named, number, optional, rest, text, trait } from './args.ts';
import { command, returning } from './spec.ts';

const node = named('node');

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
};
