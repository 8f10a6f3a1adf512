import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../../../../core/base/errors.ts';
import { formatAddress, parseAddress } from '../../../../main/devices/kit/address.ts';

const canonical = (typed, rules = {}) => formatAddress(parseAddress(typed, { defaultPort: 7899, ...rules }));

test.each([
  ['192.168.1.20', '192.168.1.20:7899'],
  [' 192.168.1.20 : 080\r\n', '192.168.1.20:80'],
  ['１０.０.０.１：９', '10.0.0.1:9'],
  ['PS3.Local:65535', 'ps3.local:65535'],
  ['bühne', 'xn--bhne-0ra:7899'],
  ['::1', '[::1]:7899'],
  ['[0:0:0:0:0:0:0:1]:5', '[::1]:5'],
  ['[FE80::1%en0]', '[fe80::1%en0]:7899'],
])('reads %j', (typed, expected) => {
  expect(canonical(typed)).toBe(expected);
  expect(canonical(expected)).toBe(expected);
});

test.each([
  ['', /needs a host/],
  ['7899', /needs a host/],
  ['ps3:', /port must be/],
  ['ps3:0', /port must be/],
  ['ps3:65536', /port must be/],
  ['ps3:1e3', /port must be/],
  ['192.168.1', /four numbers/],
  ['192.168.001.020', /leading zeros/],
  ['tcp://ps3', /only the host and port/],
  ['my ps3', /neither a name/],
  ['ps3#2', /neither a name/],
  ['[::1', /write it like/],
  ['a'.repeat(301), /at most 300/],
])('refuses %j', (typed, message) => {
  expect(() => canonical(typed)).toThrow(message);
});

test('lets a listener leave out the host', () => {
  const listening = ['9000', ':9000', ''].map((typed) => canonical(typed, { defaultHost: '127.0.0.1' }));
  expect(listening).toEqual(['127.0.0.1:9000', '127.0.0.1:9000', '127.0.0.1:7899']);
});

test('any text gives a stable address or a one-line error', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.ipV6(), fc.domain()), (typed) => {
      let address;
      try {
        address = canonical(typed);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).not.toContain('\n');
        return;
      }
      expect(canonical(address)).toBe(address);
    }),
  );
});
