/** Reads values out of input reports. */
import type { Descriptor, Input, InputReport } from './descriptor.ts';
import type { UsageRange } from './usages.ts';

export function layoutOf(descriptor: Descriptor, report: Uint8Array): InputReport | undefined {
  return descriptor.reports.get(descriptor.numbered ? report[0] : 0);
}

/** The logical value, or undefined if the report is too short to hold it. Beyond 53 bits it is rounded. */
export function readInput({ bit, size, min }: Input, report: Uint8Array): number | undefined {
  if (bit + size > report.length * 8) return undefined;
  const first = bit >> 3;
  const last = (bit + size - 1) >> 3;
  if (size > 32) {
    let wide = 0n;
    for (let at = last; at >= first; at--) wide = (wide << 8n) | BigInt(report[at]);
    wide >>= BigInt(bit & 7);
    return Number(min < 0 ? BigInt.asIntN(size, wide) : BigInt.asUintN(size, wide));
  }
  let bytes = 0;
  for (let at = last; at >= first; at--) bytes = bytes * 256 + report[at];
  const aligned = (bytes / (1 << (bit & 7))) << (32 - size);
  return min < 0 ? aligned >> (32 - size) : aligned >>> (32 - size);
}

/** The usage that an array's slot says is on, if any. */
export function selectedUsage(usages: readonly UsageRange[], slot: Input, value: number): number | undefined {
  if (value < slot.min || value > slot.max) return undefined;
  let index = value - slot.min;
  for (const { first, last } of usages) {
    if (first + index <= last) return (first + index) % 0x10000 === 0 ? undefined : first + index;
    index -= last - first + 1;
  }
  return undefined;
}

/** The raw variable inputs that a report holds, in order. */
export function readFields(descriptor: Descriptor, report: Uint8Array): { usage: number; value: number }[] {
  return (layoutOf(descriptor, report)?.variables ?? []).flatMap((input) => {
    const value = readInput(input, report);
    return value === undefined ? [] : [{ usage: input.usage, value }];
  });
}
