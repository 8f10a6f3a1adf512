import { nameKey } from '../base/names.ts';
import { tracksOf, type Board, type Condition, type Control } from './board.ts';
import { Trigger, type Reading, type TriggerHost } from './trigger.ts';

/** A control of a board, with its device worked out. */
export interface Line {
  board: Board;
  device: string;
  depth: number;
  trigger: Trigger;
  /** The others on enabled boards that share a track with it. */
  neighbours: Line[];
}

/** These can use up a press, so they see it first. */
const FIRST: readonly Condition[] = ['double', 'chord'];

const keyOf = (board: Board, id: number | null): string => `${id} ${board.name}`;

function inputsOf({ device, trigger: { control } }: Line): string[] {
  return tracksOf(control)
    .filter((track) => track !== '')
    .map((track) => `${nameKey(device)}\n${nameKey(track)}\n${control.component}`);
}

/** Parents act before their children, so that a shift key works in the sample in which it goes down. */
function actingOrder(a: Line, b: Line): number {
  const layer = ({ trigger, depth }: Line): number => (trigger.isParent ? depth : Number.MAX_SAFE_INTEGER);
  const urgency = ({ trigger }: Line): number => FIRST.indexOf(trigger.control.condition);
  return layer(a) - layer(b) || urgency(b) - urgency(a);
}

function wasRenamed(before: Board, { device, deviceNames = [] }: Board): boolean {
  return deviceNames.at(-2) === before.device && deviceNames.at(-1) === device;
}

function append<T>(lists: Map<string, T[]>, key: string, entry: T): void {
  if (lists.get(key)?.push(entry) === undefined) lists.set(key, [entry]);
}

/** Turns devices' samples into the firings of all boards' controls. */
export class Switchboard {
  readonly #host: TriggerHost;
  #lines = new Map<string, Line>();
  #byDevice = new Map<string, Trigger[]>();

  constructor(host: TriggerHost) {
    this.#host = host;
  }

  get lines(): Line[] {
    return [...this.#lines.values()];
  }

  /** A control that has not changed keeps its gesture and its latch. A new one starts from `latest`. */
  load(boards: readonly Board[], latest: (device: string) => Reading | undefined): void {
    const old = this.#lines;
    const lines = (this.#lines = new Map<string, Line>());
    for (const board of boards) {
      for (const control of board.controls) {
        const key = keyOf(board, control.id);
        const device = control.device || board.device;
        const before = old.get(key);
        const same =
          before !== undefined &&
          (before.device === device || wasRenamed(before.board, board)) &&
          before.board.enabled === board.enabled &&
          JSON.stringify(before.trigger.control) === JSON.stringify(control);
        if (same) old.delete(key);
        const trigger = same ? before.trigger : this.#start(control, latest(device));
        const parent = lines.get(keyOf(board, control.parent));
        trigger.parent = parent?.trigger;
        trigger.isParent = false;
        if (parent) parent.trigger.isParent = true;
        lines.set(key, { board, device, depth: parent ? parent.depth + 1 : 0, trigger, neighbours: [] });
      }
    }
    for (const { trigger } of old.values()) trigger.cancel();
    this.#connect(this.lines.filter(({ board }) => board.enabled));
  }

  /** A sample that was not `performed` only says where things stand. `key` is the device's `nameKey`. */
  deliver(sample: Reading & { key: string; performed: boolean }): void {
    const triggers = this.#byDevice.get(sample.key);
    if (!triggers) return;
    for (let index = 0; index < triggers.length; index++) triggers[index].read(sample);
    for (let index = 0; index < triggers.length; index++) {
      if (sample.performed) triggers[index].act(sample.time);
      else triggers[index].cancel();
    }
  }

  #start(control: Control, latest: Reading | undefined): Trigger {
    const trigger = new Trigger(control, this.#host);
    if (latest) trigger.read(latest);
    return trigger;
  }

  #connect(lines: Line[]): void {
    const byInput = new Map<string, Line[]>();
    for (const line of lines) for (const input of inputsOf(line)) append(byInput, input, line);
    this.#byDevice = new Map();
    for (const line of lines.toSorted(actingOrder)) {
      const { trigger, board, depth } = line;
      const sharing = new Set(inputsOf(line).flatMap((input) => byInput.get(input) ?? []));
      line.neighbours = [...sharing].filter((other) => other !== line);
      trigger.rivals = line.neighbours.filter((other) => other.board === board).map((other) => other.trigger);
      trigger.superiors = line.neighbours
        .filter((other) => other.depth > depth && !other.trigger.descendsFrom(trigger))
        .map((other) => other.trigger);
      append(this.#byDevice, nameKey(line.device), trigger);
    }
  }
}
