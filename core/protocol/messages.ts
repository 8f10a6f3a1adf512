/** What the engine tells its windows. Each message is a JSON-RPC notification whose method is the key. */
import { z } from 'zod';
import type { DeadDevice } from '../devices/dead.ts';
import type { DeviceInfo, ManagerInfo } from '../devices/info.ts';
import type { Change } from '../project/changes.ts';
import type { Project, Switches } from '../project/project.ts';

/** Which rule gives a trait its value now. */
export type TraitSource = 'keys' | 'frozen' | 'recording' | 'take' | 'live';

export interface StudioStatus extends Switches {
  /** The project file's path. */
  project: string;
  frame: number;
  /** Timeline seconds. */
  time: number;
  firstFrame: number;
  lastFrame: number;
  framesPerSecond: number;
  playing: boolean;
  /** The Record switch. */
  record: boolean;
  /** Whether a take is being written now. */
  recording: boolean;
  /** Whole seconds until recording starts, while counting down. */
  startsIn: number | null;
  /** By trait id. */
  sources: Record<string, TraitSource>;
  /** Devices that graphs read and that give nothing. A `live` trait that one feeds is not live in fact. */
  deadDevices: DeadDevice[];
  /** Item ids. Commands that name no item act on the last. */
  selection: string[];
  /** What Undo and Redo would do. */
  undo: string | null;
  redo: string | null;
  /** Why the project cannot be saved at present. */
  alarm: string | null;
}

/** The newest state of all that moves. A slow window misses some; it is never sent a backlog. */
export interface LiveFrame {
  time: number;
  frame: number;
  /** By id, every channel in its type's order, and then what core/scene/modelPose.ts describes. An item that is left out has its stored values. */
  items: Record<string, number[]>;
  /** By id. */
  traits: Record<string, number[]>;
  /** By the name of each watched device, its packed values. */
  tracks: Record<string, number[]>;
  /** By the id of each watched take, `items` as they would be if it were playing. */
  compared: Record<string, Record<string, number[]>>;
  /** Of the watched trait. */
  graph: { trait: string; outputs: Record<string, Record<string, number[]>>; faults: string[] } | null;
}

export interface Notice {
  level: 'info' | 'warning' | 'error';
  text: string;
}

export interface JournalEntry {
  id: number;
  /** Milliseconds since 1970. */
  date: number;
  kind: Notice['level'] | 'command' | 'result' | 'output';
  text: string;
}

/** Long work that can be cancelled. */
export interface JobInfo {
  id: number;
  label: string;
  /** 0 to 1. */
  progress: number;
}

export interface Notifications {
  /** On subscribing, and when another project opens. */
  project: Project;
  changes: Change[];
  status: StudioStatus;
  devices: { managers: ManagerInfo[]; devices: DeviceInfo[] };
  frame: LiveFrame;
  jobs: JobInfo[];
  /** A counter for each subject that a window fetches by command, such as `journal` or `settings`. */
  revisions: Record<string, number>;
  notice: Notice;
  /** For the window's gamepad with that index. The strength is 0 to 1, and lasts until the next. */
  rumble: { index: number; strength: number };
}

/** Not a command. It starts the notifications on a WebSocket, and may be called again. */
export const WATCH = 'rpc.watch';

export const MAX_COMPARED = 9;

/** `GET` this and an asset's id for its bytes. It takes the token as the WebSocket does. */
export const ASSET_ROUTE = '/data/';

/** `POST` a file here with `?drop=ID&name=NAME` for the path of a temporary copy. It takes the token as a bearer. */
export const UPLOAD_ROUTE = '/upload';
export const MAX_DROP_FILES = 2000;
export const MAX_DROP_BYTES = 1000 * 2 ** 20;

export const watchSchema = z.object({
  devices: z.array(z.string()).max(256).default([]),
  /** The id of the trait whose graph is on show. */
  graph: z.string().nullable().default(null),
  /** The ids of takes to show side by side. */
  takes: z.array(z.string()).max(MAX_COMPARED).default([]),
  /** Frames come as binary messages: see packedFrame.ts. */
  packed: z.boolean().default(false),
});
export type Watch = z.infer<typeof watchSchema>;

/** A request may carry `gesture`: neighbouring edits with the same one are undone as one step. */
export const requestSchema = z.object({
  jsonrpc: z.literal('2.0'),
  id: z.union([z.string(), z.number(), z.null()]).optional(),
  method: z.string(),
  params: z.unknown().optional(),
  gesture: z.string().optional(),
});

export interface RpcResponse {
  jsonrpc: '2.0';
  id: string | number | null;
  result?: unknown;
  error?: { code: number; message: string };
}
