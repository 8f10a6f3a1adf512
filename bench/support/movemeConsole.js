import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import * as wire from '../../main/devices/moveme/protocol.ts';
import { Request, REQUEST_HEADER_SIZE } from '../../main/devices/moveme/requests.ts';
import { SimulatedGem } from '../../main/devices/moveme/simulatedGem.ts';
import { handheld } from './numbers.js';

export const LOOPBACK = '127.0.0.1';

/** A sample's serial number travels as its X in millimetres, so that it can be followed to wherever it arrives. */
export const serialOfPacket = (packet) => packet.readFloatBE(wire.motionAt(0) + wire.Motion.position);
export const serialOfMetres = (x) => Math.round(x * 1000);

/** A simulated Move.me console on loopback that sends only when told to. */
export async function startConsole(closers, gems) {
  const udp = createSocket('udp4');
  await once(udp.bind(0, LOOPBACK), 'listening');
  let enginePort;
  const server = createServer((socket) => {
    closers.add(() => socket.destroy());
    socket.on('error', () => socket.destroy());
    socket.on('data', (bytes) => {
      for (let at = 0; at < bytes.length; at += REQUEST_HEADER_SIZE + bytes.readUInt32BE(at + 4)) {
        if (bytes.readUInt32BE(at) === Request.init) enginePort = bytes.readUInt32BE(at + REQUEST_HEADER_SIZE);
      }
    });
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  closers.add(() => void (server.close(), udp.close()));

  const template = statePacket(gems);
  const pose = new Float64Array(6);
  let index = 0;
  return {
    address: `${LOOPBACK}:${server.address().port}`,
    packet(serial) {
      const packet = Buffer.from(template);
      packet.writeUInt32BE(++index, wire.Header.index);
      for (let slot = 0; slot < gems; slot++) {
        const at = wire.motionAt(slot);
        const [, y, z, ...turn] = handheld(pose, index / 240 + slot + server.address().port);
        const floats = (field, values) => values.forEach((v, part) => packet.writeFloatBE(v, at + field + 4 * part));
        floats(wire.Motion.position, [serial, 1000 * y, 1000 * z]);
        const length = Math.hypot(...turn, 100);
        floats(
          wire.Motion.orientation,
          [...turn, 100].map((part) => part / length),
        );
        packet.writeBigInt64BE(BigInt(Math.round(performance.now() * 1000)), at + wire.Motion.timestamp);
      }
      return packet;
    },
    send: (packet, port = enginePort) => port && udp.send(packet, port, LOOPBACK),
  };
}

function statePacket(gems) {
  const packet = Buffer.alloc(wire.STATE_SIZE);
  packet.writeUInt32BE(wire.MAGIC, wire.Header.magic);
  packet.writeUInt32BE(wire.VERSION, wire.Header.version);
  packet.writeUInt32BE(wire.STATE_CODE, wire.Header.code);
  new SimulatedGem().write(packet, 1);
  for (let slot = 1; slot < gems; slot++) {
    for (const at of [wire.statusAt, wire.motionAt, wire.sphereAt]) packet.copy(packet, at(slot), at(0), at(1));
  }
  return packet;
}

/** Calls `beat` with 0 to `count − 1` at a rate. Late beats are made up for. */
export async function atRate(rate, count, beat) {
  const start = performance.now();
  for (let index = 0; index < count; index++) {
    const wait = start + (index * 1000) / rate - performance.now();
    if (wait > 0) await sleep(wait);
    beat(index);
  }
}
