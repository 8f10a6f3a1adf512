import { expect, onTestFinished, test } from 'vitest';
import { systemClock } from '../../../../main/base/systemClock.ts';
import { startHidPort } from '../../../../main/devices/hid/workerPort.ts';

test('the real addon loads in its thread and lists devices', async () => {
  const port = startHidPort(systemClock);
  onTestFinished(() => port.close());
  const paths = (await port.list()).map(({ path }) => path);
  expect(paths).toEqual([...new Set(paths)]);
  await port.close();
  await expect(port.list()).rejects.toThrow('HID reader');
});
