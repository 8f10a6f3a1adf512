import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  hidEventLine,
  hidFeatureLine,
  hidRecordingHeader,
  readHidRecording,
} from '../../../../main/devices/hid/recording.ts';
import { runCli } from '../../../support/cli.ts';
import { scratchFolder } from '../../../support/files.ts';
import { bytesOf } from '../../../support/hidSamples.ts';

const STICK = 'R: 19 05 01 09 04 a1 01 09 30 15 9c 25 64 75 08 95 01 81 02 c0';
const identity = { vendorId: 0x1209, productId: 1, name: 'Stick #2', usages: [0x10004] };

it('writes the lines of hid-recorder and reads them back', () => {
  const described = { ...identity, descriptor: bytesOf(STICK.slice(6)) };
  const lines = [...hidRecordingHeader(described), hidFeatureLine(bytesOf('0510')), hidEventLine(1.5, bytesOf('e2'))];
  expect(lines).toEqual([STICK, 'N: Stick #2', 'I: 3 1209 0001', '# F: 2 05 10', 'E: 000001.500000 1 e2']);
  expect(readHidRecording(lines.join('\n')).reports).toEqual([
    { device: { number: 0, identity: described, features: [bytesOf('0510')] }, seconds: 1.5, bytes: bytesOf('e2') },
  ]);
});

it('keeps the usages of a device with no descriptor', () => {
  expect(readHidRecording(hidRecordingHeader(identity).join('\n')).devices[0].identity).toEqual(identity);
});

it('tells devices apart and skips remarks', () => {
  const text = 'D: 0\nN: A\nP: usb-1\nD:1\nN: B\n# F: is a note\nPress a button\nE: 0.1 1 01\nD: 0\nE: 0.2 1 02';
  expect(readHidRecording(text).reports.map(({ device }) => device.identity.name)).toEqual(['B', 'A']);
});

it('reads a line that a terminal coloured', () => {
  expect(readHidRecording(`\x1b[32m${STICK}\x1b[0m`).devices[0].identity.usages).toEqual([0x10004]);
});

it.each([
  ['E: 0.1 2 01', 'line 2: the length is given as 2 but is 1'],
  ['E: 0.1 1 zz', 'line 2: "zz" is not a byte'],
  ['E: soon 1 00', 'line 2: E: needs a time'],
  ['E 0.1 1 00', 'line 2: a colon is missing'],
  ['E: 0.1 99999 00', 'line 2: the length is over the limit'],
  ['I: 3 1209', 'line 2: I: needs'],
  ['R: 1 c0', 'line 2: a second descriptor'],
])('refuses %s', (line, cause) => expect(() => readHidRecording(`${STICK}\n${line}\n`)).toThrow(cause));

it('is decoded by the command line', async () => {
  const path = join(scratchFolder(), 'stick.hid');
  writeFileSync(path, `\uFEFF${STICK}\r\nE: 0.000000 1 E2\r\n`, 'utf16le');
  expect(await runCli(['decode', path])).toEqual({
    code: 0,
    stdout: '{"fields":[{"usage":"0001:0030","value":-30}],"tracks":{"X":-0.3}}\n',
    stderr: '',
  });
  writeFileSync(path, 'hello');
  expect(await runCli(['decode', path])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('not a hid-recorder'),
  });
});
