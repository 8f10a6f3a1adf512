/** Any HID device, by its report descriptor, or as raw bytes when there is none. */
import { parseDescriptor, type ArrayInput, type Descriptor } from '../../../native/hid/descriptor.ts';
import { layoutOf, readInput, selectedUsage } from '../../../native/hid/fields.ts';
import { formatUsage, usageOf } from '../../../native/hid/usages.ts';
import type { HidCodec, HidDriver } from '../kit/hidCodec.ts';
import { GenericTracks } from './genericTracks.ts';

const RAW_BYTES = 64;
/** A keyboard's way to say that too many keys are down to tell which. */
const ROLLOVER = 0x7_0001;

function rawCodec(name: string, reason: string): HidCodec {
  return {
    name,
    tracks: Array.from({ length: RAW_BYTES }, (_, at) => ({ name: `Byte ${at}`, type: 'scalar', min: 0, max: 255 })),
    decode(report, values) {
      values.set(report.subarray(0, RAW_BYTES));
      return report.length > 0;
    },
    details: () => ({ Tracks: `The first ${RAW_BYTES} bytes of each report, because ${reason}.` }),
  };
}

/** What the arrays say is on, or undefined if the report does not tell. */
function selection(arrays: readonly ArrayInput[], report: Uint8Array): number[] | undefined {
  const selected: number[] = [];
  let told = false;
  for (const { slots, usages } of arrays) {
    for (const slot of slots) {
      const value = readInput(slot, report);
      if (value === undefined) break;
      told = true;
      const usage = selectedUsage(usages, slot, value);
      if (usage !== undefined) selected.push(usage);
    }
  }
  return told && !selected.includes(ROLLOVER) ? selected : undefined;
}

function describedCodec(name: string, descriptor: Descriptor, { tracks, byReport, omitted }: GenericTracks): HidCodec {
  return {
    name,
    tracks,
    decode(report, values) {
      const layout = layoutOf(descriptor, report);
      const bound = layout && byReport.get(layout);
      if (!bound) return false;
      let sampled = false;
      for (const { input, control, at } of bound.controls) {
        const value = readInput(input, report);
        if (value === undefined) continue;
        control.write(value, values, at);
        sampled = true;
      }
      const selected = bound.selectable.size > 0 && selection(layout.arrays, report);
      if (!selected) return sampled;
      for (const [usage, at] of bound.selectable) values[at] = Number(selected.includes(usage));
      return true;
    },
    details: () => ({
      ...(descriptor.problem && { Descriptor: `Read in part: ${descriptor.problem}.` }),
      ...(omitted > 0 && { 'Not listed': `${omitted} further values` }),
    }),
  };
}

export const genericDriver: HidDriver = {
  matches: () => true,
  create(identity) {
    const name = identity.name.trim() || `HID ${formatUsage(usageOf(identity.vendorId, identity.productId))}`;
    if (!identity.descriptor?.length) return rawCodec(name, "the system did not give the device's report descriptor");
    const descriptor = parseDescriptor(identity.descriptor);
    const layout = new GenericTracks(descriptor);
    if (layout.tracks.length > 0) return describedCodec(name, descriptor, layout);
    return rawCodec(name, `the report descriptor is of no use: ${descriptor.problem ?? 'it declares no inputs'}`);
  },
};
