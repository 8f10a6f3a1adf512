import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { ManualClock } from '../../../../core/time/clock.ts';
import { MailboxReader, MailboxWriter, RecordKind } from '../../../../main/devices/network/mailbox.ts';
import { MAILBOX_BYTES, MAX_WAITING } from '../../../../main/devices/network/messages.ts';
import { Sockets } from '../../../../main/devices/network/sockets.ts';
import { openUdp, until } from '../../../support/udp.ts';

const HOST = '127.0.0.1';

/** Sockets whose engine reads only when the test says so. */
function unread() {
  const memory = new SharedArrayBuffer(MAILBOX_BYTES);
  const [clock, writer, reader] = [new ManualClock(), new MailboxWriter(memory, () => {}), new MailboxReader(memory)];
  const sockets = new Sockets(writer, clock);
  const read = () => {
    const records = [];
    reader.read((kind, socket, bytes) =>
      records.push(kind === RecordKind.event ? { socket, ...JSON.parse(bytes) } : { socket, bytes }),
    );
    return records;
  };
  const open = (order) => {
    sockets.obey(order);
    onTestFinished(() => sockets.obey({ type: 'close', socket: order.socket }));
  };
  return { clock, writer, read, open };
}

test('a record written during a read is neither lost nor repeated, and wakes come only after catching up', () => {
  const memory = new SharedArrayBuffer(256);
  let wakes = 0;
  const [writer, reader] = [new MailboxWriter(memory, () => wakes++), new MailboxReader(memory)];
  const seen = [];
  const write = (number) => writer.write(RecordKind.packet, number, Buffer.of(number), number / 8, '::1');
  const note = (_, socket, bytes, arrival, sender) => seen.push([socket, [...bytes], arrival, sender]);
  for (let number = 0; number < 100; number += 2) {
    write(number);
    expect(reader.read((...record) => (note(...record), write(number + 1)))).toBe(false);
    expect(reader.read(note)).toBe(true);
  }
  expect(seen).toEqual(Array.from({ length: 100 }, (_, number) => [number, [number], number / 8, '::1']));
  expect(wakes).toBe(50);
});

test('a socket that has had its share drops and counts new datagrams, and costs another socket nothing', async () => {
  const { clock, writer, read, open } = unread();
  const ports = [];
  for (const socket of [0, 1]) {
    open({ type: 'listen', socket, address: { host: HOST, port: 0 }, group: '' });
    ports.push((await until(() => read()[0])).port);
  }
  const sender = (await openUdp()).socket;
  const stored = async (bytes, port) => {
    const before = writer.used;
    sender.send(bytes, port, HOST);
    while (writer.used === before) await new Promise(setImmediate);
  };
  const packet = Buffer.alloc(8192);
  const share = MAX_WAITING.bytes / packet.length;
  for (let count = 0; count < share; count++) await stored(packet, ports[0]);
  for (let count = 0; count < 3; count++) sender.send(packet, ports[0], HOST);
  await stored(packet, ports[1]);
  await until(() => clock.pendingTimers === 1);
  expect(read().map(({ socket }) => socket)).toEqual([...Array(share).fill(0), 1]);
  clock.advance(0.1);
  expect(read()).toEqual([{ socket: 0, type: 'count', counter: 'dropped while busy', amount: 3 }]);
  await stored(packet, ports[0]);
  expect(read()).toHaveLength(1);
});

test('a stream that has had its share waits, and loses nothing', async () => {
  const { clock, read, open } = unread();
  const sent = Buffer.alloc(MAX_WAITING.bytes + 2 ** 20, 'a stream of 23 letters.');
  const server = createServer((socket) => socket.end(sent));
  await once(server.listen(0, HOST), 'listening');
  onTestFinished(() => void server.close());
  open({ type: 'connect', socket: 0, address: { host: HOST, port: server.address().port } });
  await until(() => clock.pendingTimers === 1);
  const records = read();
  const joined = () => Buffer.concat(records.flatMap(({ bytes }) => bytes ?? []));
  expect(joined().length).toBeLessThan(sent.length);
  clock.advance(0.1);
  await until(() => records.push(...read()) && records.at(-1).type === 'ended');
  expect(joined().equals(sent)).toBe(true);
});
