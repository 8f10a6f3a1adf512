/** A scriptable Move.me console on loopback. It shares no code or constant with the driver. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';

export const BUTTONS = { Select: 1, T: 2, Move: 4, Start: 8, Triangle: 16, Circle: 32, Cross: 64, Square: 128 };

/**
 * A state datagram. `gems` and `navs` are by slot, and a slot left out is not connected. Values are the wire's:
 * millimetres, right-handed, +Z towards the performer. `buttons` lists names, `time` is in seconds.
 */
export function statePacket({ index = 0, gems = [{}], navs = [], magic = 0xff0000dd, version = 1, code = 1 } = {}) {
  const packet = Buffer.alloc(2152);
  const words = (at, ...values) => values.forEach((value, n) => packet.writeUInt32BE(value, at + 4 * n));
  const floats = (at, values) => values.forEach((value, n) => packet.writeFloatBE(value, at + 4 * n));
  words(0, magic, version, code, 2132, index);
  for (let slot = 0; slot < 4; slot++) {
    words(40 + 16 * slot, 0, 1);
    if (!gems[slot]) continue;
    const { position = [0, 0, 1500], quaternion = [0, 0, 0, 1], velocity = [0, 0, 0] } = gems[slot];
    const { buttons = [], trigger = 0, time = 0, visible = true, status = 0, flags = 3, hue = 300 } = gems[slot];
    const motion = 104 + 176 * slot;
    words(40 + 16 * slot, 1, status, 0, flags);
    floats(motion, position);
    floats(motion + 16, velocity);
    floats(motion + 48, quaternion);
    packet.writeUInt16BE(
      buttons.reduce((mask, name) => mask | BUTTONS[name], 0),
      motion + 144,
    );
    packet.writeUInt16BE(trigger, motion + 146);
    packet.writeBigInt64BE(BigInt(Math.round(time * 1e6)), motion + 152);
    words(motion + 168, visible ? 3 : 0);
    packet[808 + 48 * slot + 40] = visible ? 1 : 0;
    if (status === 0) words(2000 + 20 * slot, 1, hue);
  }
  navs.forEach((nav, pad) => {
    if (!nav) return;
    words(1048 + 4 * pad, 1);
    for (const [word, value] of Object.entries({ 6: 128, 7: 128, ...nav })) {
      packet.writeUInt16BE(value, 1080 + 132 * pad + 2 * Number(word));
    }
  });
  return packet;
}

/** Sends nothing unless told to, and closes after the test. */
export async function startConsole({ port = 0, host = '127.0.0.1' } = {}) {
  const udp = createSocket(host.includes(':') ? 'udp6' : 'udp4');
  await once(udp.bind(0, host), 'listening');
  const sockets = new Set();
  let nextIndex = 0;
  let closing;

  const server = createServer((socket) => {
    sockets.add(socket);
    let unread = Buffer.alloc(0);
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    socket.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      while (unread.length >= 8 && unread.length >= 8 + unread.readUInt32BE(4)) {
        const request = unread.subarray(0, 8 + unread.readUInt32BE(4));
        unread = unread.subarray(request.length);
        const id = request.readUInt32BE(0);
        const words = Array.from({ length: request.length / 4 - 2 }, (_, n) => request.readUInt32BE(8 + 4 * n));
        ps3.requests.push({ id, words, hex: request.toString('hex') });
        if (id === 0) ps3.udpPorts.push(words[0]);
      }
    });
  });
  await once(server.listen(port, host), 'listening');

  const ps3 = {
    port: server.address().port,
    address: `${host.includes(':') ? `[${host}]` : host}:${server.address().port}`,
    /** `{id, words, hex}` of every request so far. */
    requests: [],
    /** One for each handshake so far. */
    udpPorts: [],
    clientCount: () => sockets.size,
    /** Resolves once there have been `count` handshakes in all. */
    connected: (count = 1) => vi.waitUntil(() => ps3.udpPorts.length >= count, { timeout: 20_000, interval: 5 }),
    /** Sends bytes to the newest client. */
    sendRaw: (bytes) =>
      new Promise((resolve, reject) => {
        udp.send(bytes, ps3.udpPorts.at(-1), host, (error) => (error ? reject(error) : resolve()));
      }),
    /** Sends a `statePacket`, with the next index unless it gives one. */
    send({ index = nextIndex, ...state } = {}) {
      nextIndex = (index + 1) >>> 0;
      return ps3.sendRaw(statePacket({ index, ...state }));
    },
    /** Sends the next packet with only gem 0 connected. */
    sendGem: (gem = {}) => ps3.send({ gems: [gem] }),
    hangUp: () => sockets.forEach((socket) => socket.destroy()),
    close() {
      ps3.hangUp();
      return (closing ??= Promise.all([server, udp].map((each) => new Promise((resolve) => each.close(resolve)))));
    },
  };
  onTestFinished(ps3.close);
  return ps3;
}
