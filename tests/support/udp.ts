import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished, vi } from 'vitest';

export const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 2 });

/** A socket on a free loopback port. It closes after the test. */
export async function openUdp() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  let closing;
  const close = () => (closing ??= new Promise((resolve) => socket.close(resolve)));
  onTestFinished(close);
  return { socket, port: socket.address().port, close };
}

/** Adds a listening manager on a free port. `send` resolves once the manager has counted the datagram. */
export async function addListener(studio, kind) {
  const [sender, probe] = [await openUdp(), await openUdp()];
  const { port } = probe;
  await probe.close();
  const name = await studio.run('AddManager', kind, String(port));
  const info = () => studio.engine.workspace.hub.manager(name).info();
  async function send(bytes) {
    const before = JSON.stringify(info().counters);
    sender.socket.send(bytes, port, '127.0.0.1');
    await until(() => JSON.stringify(info().counters) !== before);
  }
  return { name, port, info, send };
}
