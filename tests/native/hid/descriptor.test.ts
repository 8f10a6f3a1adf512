import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDescriptor, topLevelUsages } from '../../../native/hid/descriptor.ts';
import { layoutOf, readFields, readInput, selectedUsage } from '../../../native/hid/fields.ts';
import { formatUsage } from '../../../native/hid/usages.ts';
import { hasSharedData } from '../../support/files.ts';
import { bytesOf, hidSamples } from '../../support/hidSamples.ts';

const fields = (descriptor, report) =>
  readFields(parseDescriptor(bytesOf(descriptor)), bytesOf(report))
    .map(({ usage, value }) => `${formatUsage(usage)}=${value}`)
    .join(' ');

describe.skipIf(!hasSharedData)('real devices', () => {
  it.each(hidSamples)('$file', ({ descriptorHex, inputReportBytes, reports }) => {
    const descriptor = parseDescriptor(bytesOf(descriptorHex));
    const lengths = [...descriptor.reports].map(([id, { bits }]) => [id, Math.ceil(bits / 8)]);
    expect(Object.fromEntries(lengths)).toEqual(inputReportBytes);
    for (const { hex, expected } of reports) {
      const report = bytesOf(hex);
      expect(fields(descriptorHex, hex)).toBe(
        expected.fields.flatMap(({ array, usage, value }) => (array ? [] : `${usage}=${value}`)).join(' '),
      );
      const selected = layoutOf(descriptor, report).arrays.flatMap(({ slots, usages }) =>
        slots.map((slot) => selectedUsage(usages, slot, readInput(slot, report))),
      );
      expect(selected.map((usage) => (usage ? formatUsage(usage) : null))).toEqual(
        expected.fields.filter(({ array }) => array).map(({ selects }) => selects),
      );
    }
  });
});

describe('item rules', () => {
  it.each([
    ['push and pop', '0501 7508 9501 a4 0502 1581 7510 09bb 8102 b4 0930 8102', 'feffff', '0002:00bb=-2 0001:0030=255'],
    ['an extended usage', '0501 0b38020c00 0930 7508 9502 8102', '0102', '000c:0238=1 0001:0030=2'],
    ['an extended range', '0501 1b01000900 2b02000900 7501 9502 8102', '02', '0009:0001=0 0009:0002=1'],
    ['a page after its usages', '0509 0930 0931 0501 7508 9502 8102', '0102', '0001:0030=1 0001:0031=2'],
    ['two pages in one item', '0501 0930 0502 09bb 7508 9502 8102', '0102', '0001:0030=1 0002:00bb=2'],
    ['the last usage repeats', '0501 0930 0931 7502 9503 8102', '39', '0001:0030=1 0001:0031=2 0001:0031=3'],
    ['a delimited set', '0501 a901 0930 0936 a900 0931 7508 9502 8102', '0102', '0001:0030=1 0001:0031=2'],
    ['a long item', '0501 fe02f08102 0930 7508 9501 8102', '07', '0001:0030=7'],
    ['padding and outputs', '0501 7508 9501 8101 0931 9102 0930 8102', '0102ffff', '0001:0030=2'],
    ['a short report', '0501 0930 0931 7510 9502 8102', '010203', '0001:0030=513'],
    [
      'an id that returns',
      '0501 7508 9501 8501 0930 8102 8502 0931 8102 8501 0932 8102',
      '010506',
      '0001:0030=5 0001:0032=6',
    ],
    ['an unknown id', '0501 7508 9501 8501 0930 8102', '0205', ''],
    ['a descriptor cut short', '0501 0930 7508 9501 8102 26ff', '09', '0001:0030=9'],
  ])('%s', (_, descriptor, report, expected) => expect(fields(descriptor, report)).toBe(expected));

  it('reads any size at any offset', () => {
    const sizes = [fc.integer({ min: 0, max: 15 }), fc.integer({ min: 1, max: 80 })];
    fc.assert(
      fc.property(
        ...sizes,
        fc.boolean(),
        fc.uint8Array({ minLength: 12, maxLength: 12 }),
        (bit, size, signed, report) => {
          const bits = [...report].flatMap((byte) => [...byte.toString(2).padStart(8, '0')].reverse());
          const digits = bits.slice(bit, bit + size).reverse();
          const value = BigInt(`0b${digits.join('')}`) - (signed && digits[0] === '1' ? 2n ** BigInt(size) : 0n);
          expect(readInput({ bit, size, min: signed ? -1 : 0 }, report)).toBe(Number(value));
        },
      ),
      { numRuns: 1000 },
    );
  });

  it('lists only the top-level collections', () => {
    expect(topLevelUsages(bytesOf('0501 0904 a101 0901 a100 c0 c0 0600ff 0901 a101 c0'))).toEqual([
      0x10004, 0xff000001,
    ]);
  });

  it.each([
    ['7508 97ffffffff 8102', '16384 bytes'],
    ['760004 9501 8102', '256 bits'],
    ['7501 9600f0 8501 8102 8502 8102', '65536 values'],
  ])('names the limit that %s is over', (descriptor, limit) => {
    expect(parseDescriptor(bytesOf(descriptor)).problem).toContain(limit);
  });
});
