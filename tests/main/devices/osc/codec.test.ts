import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import {
  decodeOsc,
  encodeOscBundle,
  encodeOscMessage,
  IMPULSE,
  MAX_BUNDLE_DEPTH,
  MAX_MESSAGES,
} from '../../../../main/devices/osc/codec.ts';
import { hasProgram } from '../../../support/programs.ts';

const liblo = (...words) => execFileSync('oscsend', ['-', ...words]);
const raw = (text) => Buffer.from(text, 'latin1');

test.skipIf(!hasProgram('oscsend'))('reads every type that liblo sends, and writes the same bytes', () => {
  expect(
    decodeOsc(liblo('/all', 'ihfdsScmTFNI', '-7', '5000000000', '1.5', '0.1', 'é', 'sym', 'x', '01903c7f')),
  ).toEqual([
    { address: '/all', args: [-7, 5e9, 1.5, 0.1, 'é', 'sym', 'x', 1, 0x90, 0x3c, 0x7f, true, false, null, IMPULSE] },
  ]);
  const args = [1.5, 'four', { type: 'i', value: -2 }, { type: 'd', value: 0.1 }, true];
  expect(encodeOscMessage('/abc', args)).toEqual(liblo('/abc', 'fsidT', '1.5', 'four', '-2', '0.1'));
});

test('reads blobs, colours, times, arrays and a message without tags', () => {
  const packet = raw('/a\0\0,b[rt]\0\0\0\0\0\x01z\0\0\0\x01\x02\x03\x04\0\0\0\x09\x80\0\0\0');
  expect(decodeOsc(packet)).toEqual([{ address: '/a', args: [raw('z'), 1, 2, 3, 4, 9.5] }]);
  expect(decodeOsc(raw('/go\0'))).toEqual([{ address: '/go', args: [] }]);
  expect(encodeOscMessage('/a', [raw('z')])).toEqual(raw('/a\0\0,b\0\0\0\0\0\x01z\0\0\0'));
});

test('a bundle gives its time to what it holds', () => {
  const go = { address: '/go', args: [] };
  expect(encodeOscBundle([go])).toEqual(raw('#bundle\0\0\0\0\0\0\0\0\x01\0\0\0\x08/go\0,\0\0\0'));
  const nested = encodeOscBundle([go, encodeOscBundle([go]), encodeOscBundle([go], 8.25)], 7.5);
  expect(decodeOsc(nested).map(({ time }) => time)).toEqual([7.5, 7.5, 8.25]);
});

const nest = (depth) => (depth ? encodeOscBundle([nest(depth - 1)]) : raw('/go\0'));

test.each([
  ['nested too deeply', nest(MAX_BUNDLE_DEPTH + 1)],
  ['too many messages', encodeOscBundle(Array(MAX_MESSAGES + 1).fill(nest(0)))],
  ['short', raw('/a\0\0,f\0\0\0\0')],
  ['short', raw('/a\0\0,b\0\0\xff\xff\xff\xfc')],
  ['unknown type', raw('/a\0\0,q\0\0')],
  ['foreign', raw('{"json":1}')],
])('refuses a packet: %s', (fault, packet) => expect(decodeOsc(packet)).toEqual({ fault }));
