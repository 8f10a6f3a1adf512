/** Version 1 of Backlot's plug-in API. Later releases only add to it. Times are seconds, lengths metres, angles degrees. */

/** A plug-in's default export. The module is loaded in several threads, so loading it must start nothing. */
export interface Plugin {
  name: string;
  /** The plug-in's own. */
  version: string;
  apiVersion: 1;
  managers?: PluginManager[];
  nodes?: PluginNode[];
  commands?: PluginCommand[];
  exporters?: PluginExporter[];
  graphMenus?: GraphMenu[];
  /** Shown in Preferences under the plug-in's name. */
  settings?: PropertySpec[];
}

export type PropertyValue = string | number | boolean;
export type Values = Readonly<Record<string, PropertyValue>>;

/** A setting. The default's type is the type of its value. */
export interface PropertySpec {
  name: string;
  label: string;
  default: PropertyValue;
  help?: string;
  choices?: readonly string[];
  unit?: string;
  min?: number;
  max?: number;
  whole?: boolean;
}

/** A scalar is one number and the others are three. A rotation is heading, pitch and bank. */
export interface Socket {
  name: string;
  type: 'scalar' | 'vector' | 'rotation' | 'color';
}

export interface PluginNode {
  /** Projects store it, as they do the names of sockets and options, so it must never change. */
  type: string;
  label: string;
  category: 'Input' | 'Scalar' | 'Vector' | 'Rotation' | 'Logic' | 'Filter' | 'Stage';
  help: string;
  inputs: (Socket & { default?: number | [number, number, number] })[];
  outputs: Socket[];
  options?: { name: string; choices?: string[]; default?: string }[];
  /** How many numbers of state it keeps. */
  state?: number;
  /** Its outputs change with no new sample, so it also runs 240 times a second. */
  timed?: boolean;
  /** Called whenever the graph changes. What it returns runs for every sample, and must be quick. */
  build(options: Readonly<Record<string, string>>): (step: NodeStep) => void;
}

export interface NodeStep {
  /** The sockets' numbers, packed in the order declared. */
  readonly inputs: Float64Array;
  readonly outputs: Float64Array;
  /** Zero at first. It survives edits of the graph, which variables in `build` do not. */
  readonly state: Float64Array;
  /** Since the node last ran. It may be 0. */
  readonly elapsed: number;
  /** On the timeline. */
  readonly time: number;
}

export interface PluginCommand {
  name: string;
  help: string;
  /** An `item`, `trait` or `device` arrives as its name. Optional arguments come last. */
  args?: { name: string; type: 'text' | 'number' | 'item' | 'trait' | 'device'; optional?: boolean }[];
  /** May be async. The result must be fit for JSON, and what it throws is shown to the user. */
  run(studio: Studio, ...args: (string | number | undefined)[]): unknown;
}

export interface Studio {
  readonly settings: Values;
  /** Runs any command of the command reference. All edits of one call of the plug-in's command are one step of Undo. */
  run(command: string, ...args: unknown[]): Promise<unknown>;
}

export interface PluginManager {
  /** What `AddManager` takes. */
  kind: string;
  label: string;
  /** Left out when it takes no address. */
  address?: { label: string; example: string; help: string };
  /** Settings that each manager of the kind has. A change restarts it. */
  options?: PropertySpec[];
  /** Returns at once, with what closes everything that it opened. */
  start(host: ManagerHost): () => void | Promise<void>;
}

export interface ManagerHost {
  readonly address: string;
  readonly options: Values;
  readonly settings: Values;
  /** Repeats until the result is called or the manager stops. */
  every(seconds: number, callback: () => void): () => void;
  setHealth(health: Health): void;
  /** `key` identifies the device within its manager, the same after a restart. */
  addDevice(device: { key: string; name: string; tracks: TrackSpec[] }): Device;
}

export interface Health {
  level: 'ok' | 'waiting' | 'warning' | 'error' | 'off';
  /** A few words in lower case. */
  status: string;
  advice?: string;
}

export interface TrackSpec {
  name: string;
  type: 'button' | 'scalar' | 'vector' | 'rotation';
  /** The usual range of each number. */
  min: number;
  max: number;
  unit?: string;
  /** What a sprung control returns to when the device is lost. Without it the last value holds. */
  rest?: number;
}

export interface Device {
  /** Delivers one sample, stamped now: every track's numbers, packed in the order declared. */
  publish(values: ArrayLike<number>): void;
  /** The device is gone for now: buttons and sprung tracks return to rest. */
  release(): void;
}

export interface PluginExporter {
  label: string;
  /** In lower case, without the dot. */
  extensions: string[];
  /** Runs in a thread of its own. `notes` are shown to the user. */
  write(shot: Shot, request: { extension: string; settings: Values }): ExportedFile | Promise<ExportedFile>;
}

export interface ExportedFile {
  data: string | Uint8Array;
  notes?: string[];
}

/** Motion sampled frame by frame, in the stage's left-handed axes: X right, Y up, Z forward. */
export interface Shot {
  name: string;
  frameRate: { numerator: number; denominator: number };
  frames: number[];
  /** Parents come first. */
  nodes: ShotNode[];
  /** The length that the user wants as the file's unit. */
  metresPerUnit: number;
}

export interface ShotNode {
  item: { name: string; type: string };
  /** The index of the node that its motion is local to. */
  parent: number | null;
  /** Three numbers a frame. Angles are heading, pitch and bank, with whole turns kept. */
  position: Float64Array;
  angles: Float64Array;
  scale: Float64Array;
  /** The other channels by name, one number a frame. */
  channels: Record<string, Float64Array>;
  /** For a camera, one a frame, in millimetres. */
  lens?: { focalLength: number; sensorWidth: number; sensorHeight: number }[];
}

export interface GraphMenu {
  name: string;
  /** A capital letter or a digit, alone or as in `Shift+A`. */
  key: string;
  /** Each adds a `node` with its `options`, or runs a `command` line. */
  entries: {
    label: string;
    category: string;
    help?: string;
    node?: string;
    options?: Record<string, string>;
    command?: string;
  }[];
}
