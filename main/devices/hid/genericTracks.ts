/** Lays out a device's tracks from its descriptor. */
import { buttonTrack, type TrackSpec } from '../../../core/devices/tracks.ts';
import type { ArrayInput, Descriptor, InputReport, VariableInput } from '../../../native/hid/descriptor.ts';
import { BUTTON_PAGE, KEYBOARD_PAGE, namedUsages, usageName } from '../../../native/hid/usageNames.ts';
import { firstUsages, idOf, pageOf } from '../../../native/hid/usages.ts';
import { controlFor, isOpaque, type Control } from './genericControls.ts';

export const MAX_TRACKS = 1024;
/** Of a longer array, only the first buttons and the usages that have names become tracks. */
const MAX_ARRAY_TRACKS = 256;
/** Values of unknown meaning come last: a few beside real controls, more when they are all there is. */
const MAX_OPAQUE_TRACKS = { besideControls: 8, alone: 128 };
/** The keyboard page's lower usages are error codes. */
const FIRST_KEY = 4;

export interface ReportTracks {
  controls: { input: VariableInput; control: Control; at: number }[];
  /** Where the button of each usage that the report's arrays can select lies. */
  selectable: Map<number, number>;
}

function selectableUsages({ usages, slots: [{ min, max }] }: ArrayInput): number[] {
  const listed = firstUsages(usages, Math.min(max - min + 1, MAX_ARRAY_TRACKS + 1));
  const isControl = (usage: number): boolean => idOf(usage) >= (pageOf(usage) === KEYBOARD_PAGE ? FIRST_KEY : 1);
  if (listed.length <= MAX_ARRAY_TRACKS) return listed.filter(isControl);
  const named = [...namedUsages.keys()].filter((usage) => usages.some((r) => usage >= r.first && usage <= r.last));
  return [...listed.filter((usage) => pageOf(usage) === BUTTON_PAGE && isControl(usage)), ...named];
}

export class GenericTracks {
  /** Each holds one number. */
  readonly tracks: TrackSpec[] = [];
  readonly byReport = new Map<InputReport, ReportTracks>();
  /** How many inputs have no track. */
  omitted = 0;
  readonly #uses = new Map<string, number>();

  constructor({ reports }: Descriptor) {
    for (const report of reports.values()) this.byReport.set(report, { controls: [], selectable: new Map() });
    this.#addAll(false, MAX_TRACKS);
    const { length } = this.tracks;
    const room = length > 0 ? MAX_OPAQUE_TRACKS.besideControls : MAX_OPAQUE_TRACKS.alone;
    this.#addAll(true, Math.min(MAX_TRACKS, length + room));
  }

  #addAll(opaque: boolean, limit: number): void {
    for (const [{ variables, arrays }, { controls, selectable }] of this.byReport) {
      const addVariable = (input: VariableInput): void => {
        const control = controlFor(input, this.#name(input.usage));
        if (this.tracks.length + control.tracks.length > limit) this.omitted++;
        else controls.push({ input, control, at: this.tracks.push(...control.tracks) - control.tracks.length });
      };
      for (const input of variables) if (isOpaque(input.usage) === opaque) addVariable(input);
      for (const array of arrays) {
        const usage = array.usages[0]?.last ?? 0;
        if (isOpaque(usage) !== opaque) continue;
        // Vendors declare plain blocks of bytes as arrays.
        if (opaque) array.slots.forEach((slot) => addVariable({ ...slot, usage }));
        else this.#addButtons(selectableUsages(array), selectable, limit);
      }
    }
  }

  #addButtons(usages: number[], selectable: Map<number, number>, limit: number): void {
    for (const usage of usages) {
      if (selectable.has(usage)) continue;
      if (this.tracks.length >= limit) this.omitted++;
      else selectable.set(usage, this.tracks.push(buttonTrack(this.#name(usage))) - 1);
    }
  }

  /** Counts repeats, since searching for a free name would be slow on a descriptor with thousands of them. */
  #name(usage: number): string {
    const name = usageName(usage);
    const count = (this.#uses.get(name) ?? 0) + 1;
    this.#uses.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  }
}
