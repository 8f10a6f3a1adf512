/** What a kind of node declares, and what it is given in order to run. */
import type { Registry } from '../base/registry.ts';
import type { Stage } from '../scene/stage.ts';
import type { GraphNode, Socket, SocketValue } from './graph.ts';

/** The slot that holds the seconds since the graph last ran. It is 0 when a sample arrives at an instant already run. */
export const ELAPSED = 0;
/** The slot that holds the timeline's time in seconds. */
export const TIME = 1;

/** Reads inputs and writes outputs and state, all in the graph's one array. It must not allocate. */
export type Step = (v: Float64Array) => void;

/** What `program.ts` does in place of a step, for a node of up to three inputs. */
export const OP = {
  call: 0,
  copy: 1,
  add: 2,
  subtract: 3,
  multiply: 4,
  divide: 5,
  clamp: 6,
  mix: 7,
  sin: 8,
  cos: 9,
  dot: 10,
  gather: 11,
  copy3: 12,
  add3: 13,
  subtract3: 14,
  multiply3: 15,
  /** Its state is whether it has started, and the follower. */
  oneEuro: 16,
  /** Each output is a track, in the order in which they were bound. */
  tracks: 17,
} as const;
export type Opcode = (typeof OP)[Exclude<keyof typeof OP, 'call'>];

export interface InputSpec extends Socket {
  /** Zero when left out. */
  default?: SocketValue;
}

export interface OptionSpec {
  name: string;
  /** `trait` and `item` hold an id, and are empty for the graph's own. `device` holds a name. */
  kind: 'choice' | 'text' | 'note' | 'curve' | 'device' | 'trait' | 'item';
  choices?: readonly string[];
  /** The first choice, or empty, when left out. */
  default?: string;
}

/** What a node needs to know about the studio to list its sockets. */
export interface SocketContext {
  /** Empty while the device is unknown. */
  tracksOf(device: string): Socket[];
  /** The inputs of a trait's target. An empty id is the graph's own trait. */
  inputsOf(trait: string): Socket[];
}

/** The latest value of one track, whether or not its device is present. */
export interface TrackFeed {
  readonly device: string;
  readonly track: string;
  readonly values: Float64Array;
  /** Whether it has ever had a sample. */
  heard: boolean;
  /** Known once a live device has given it. */
  button?: boolean;
}

/** What a running graph can read outside itself. Empty ids mean the graph's own trait and item. */
export interface GraphHost extends SocketContext {
  feed(device: string, track: string): TrackFeed;
  /** A reader of the trait's last value, packed in the order of its inputs. */
  traitReader(trait: string): ((time: number) => Float64Array) | undefined;
  itemId(item: string): string;
  stage(): Stage;
}

export interface NodeSlots {
  /** Where each input and output starts in the array, in the order declared. */
  inputs: number[];
  outputs: number[];
  /** Where the node's own numbers start. They are zero at first and survive edits of the graph. */
  state: number;
  /** The outputs as resolved for this node, and whether a live wire leaves each. */
  sockets: (Socket & { used: boolean })[];
  option(name: string): string;
  /** Binds a track, so that its samples run the graph and takes keep them. `width` is how many numbers it reads. */
  feed(device: string, track: string, width?: number): TrackFeed;
  host: GraphHost;
}

export type NodeCategory = 'Input' | 'Scalar' | 'Vector' | 'Rotation' | 'Logic' | 'Filter' | 'Stage' | 'Note';

export interface NodeType {
  /** Stored in projects, so it never changes. */
  type: string;
  label: string;
  category: NodeCategory;
  help: string;
  inputs: readonly InputSpec[];
  outputs: readonly Socket[] | ((node: GraphNode, context: SocketContext) => Socket[]);
  options?: readonly OptionSpec[];
  /** How many numbers of state it keeps. */
  state?: number;
  /** Its outputs can change with no new sample, so its graph also runs on the 240 Hz grid. */
  timed?: boolean;
  /** The Recentre command sets its first number of state to 1. It acts on that when it next runs, and clears it. */
  recentres?: boolean;
  /** Refuses an option's value by throwing a `UserError`. */
  checkOption?(name: string, value: string): void;
  build(slots: NodeSlots): Step | Opcode;
}

export type NodeTypes = Registry<NodeType>;

export function optionOf(node: GraphNode, type: NodeType, name: string): string {
  const spec = type.options?.find((option) => option.name === name);
  return node.options[name] ?? spec?.default ?? spec?.choices?.[0] ?? '';
}
