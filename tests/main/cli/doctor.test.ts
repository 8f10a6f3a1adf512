import { expect, test } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { diagnose } from '../../../main/cli/doctor.ts';
import { FakeNodeHid } from '../../support/fakeNodeHid.ts';

test('says which devices open, and gives a rule for those refused but for no keyboard', async () => {
  const hid = new FakeNodeHid();
  hid.plug();
  hid.plug({ productId: 0xabc, product: 'Stick', refused: true });
  const keyboard = hid.plug({ productId: 0xdef, product: 'Keys', usages: [[1, 6]] });
  const { lines, sound } = await diagnose(hid.startPort(new ManualClock()), 'linux');
  const text = lines.join('\n');
  expect(sound).toBe(true);
  expect(text).toMatch(/Puck: opens.*\n.*Stick: cannot be opened.*\n.*Keys: left alone/);
  for (const id of ['1234:0ABC.', '256F:', '046D:C626.', '054C:0CE6.']) {
    expect(lines).toContain(`KERNEL=="hidraw*", KERNELS=="*:${id}*", TAG+="uaccess"`);
  }
  expect(text).not.toMatch(/1234:0DEF|046D:\*/);
  expect([keyboard.opened, hid.threads]).toEqual([0, 0]);
});

test('says what to install when the addon does not load', async () => {
  const hid = new FakeNodeHid();
  hid.loadError = 'libudev.so.1: cannot open shared object file';
  const { lines, sound } = await diagnose(hid.startPort(new ManualClock()), 'linux');
  expect(sound).toBe(false);
  expect(lines.join('\n')).toContain('apt install libudev1');
});
