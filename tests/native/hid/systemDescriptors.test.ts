import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ioregDescriptor, sysfsDescriptor } from '../../../native/hid/systemDescriptors.ts';
import { scratchFolder } from '../../support/files.ts';

test('Linux gives the descriptor through sysfs', async () => {
  const root = scratchFolder();
  mkdirSync(join(root, 'hidraw3/device'), { recursive: true });
  writeFileSync(join(root, 'hidraw3/device/report_descriptor'), Uint8Array.of(5, 1));
  expect(await sysfsDescriptor('/dev/hidraw3', root)).toEqual(Uint8Array.of(5, 1));
  expect(await sysfsDescriptor('/dev/hidraw4', root)).toBeUndefined();
});

test('macOS gives the descriptor of the registry entry that the path names', () => {
  const entry = (id, hex) =>
    `+-o Device  <class IOHIDDevice, id ${id}, registered>\n  | {\n  |   "ReportDescriptor" = <${hex}>\n  | }\n`;
  const listing = entry('0x100000010', '0501') + entry('0x100000011', '050c');
  expect(ioregDescriptor('DevSrvsID:4294967313', listing)).toEqual(Uint8Array.of(5, 12));
  expect(ioregDescriptor('DevSrvsID:268435457', listing)).toBeUndefined();
});
