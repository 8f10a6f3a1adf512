import { expect, test } from 'vitest';
import { ManualClock } from '../../../core/time/clock.ts';
import { MAX_BATCH, MAX_BATCHES_IN_FLIGHT } from '../../../native/hid/reader.ts';
import { FakeNodeHid, settle } from '../../support/fakeNodeHid.ts';

test('a stalled engine loses the oldest waiting reports, is told so, and gets the last', async () => {
  const hid = new FakeNodeHid();
  const node = hid.plug();
  const port = hid.startPort(new ManualClock());
  const seen = { reports: 0, dropped: 0, last: 0 };
  await port.open(node.path, {
    report: ([value]) => Object.assign(seen, { reports: seen.reports + 1, last: value }),
    dropped: (count) => (seen.dropped += count),
  });
  hid.backlog = [];
  for (let count = 0; count < MAX_BATCHES_IN_FLIGHT; count++) {
    node.send(1);
    await new Promise((resolve) => setImmediate(resolve));
  }
  for (let count = 0; count < MAX_BATCH + 9; count++) node.send(1);
  node.send(2);
  hid.deliverBacklog();
  await settle();
  expect(seen).toEqual({ reports: MAX_BATCHES_IN_FLIGHT + MAX_BATCH, dropped: 10, last: 2 });
  await port.close();
});

test('closing the port closes a device that is still being opened', async () => {
  const hid = new FakeNodeHid();
  const node = hid.plug();
  const port = hid.startPort(new ManualClock());
  await Promise.all([port.open(node.path, { ended() {} }), port.close()]);
  expect([node.opened, node.handles.size, hid.threads]).toEqual([1, 0, 0]);
});
