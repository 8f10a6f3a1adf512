import type { SimulatorKind } from '../kit/driver.ts';
import { bindSocket, closeSocket, LOOPBACK } from './socket.ts';

export interface UdpPerformance extends Omit<SimulatorKind, 'start'> {
  /** Frames a second. */
  rate: number;
  /** The datagrams of one frame, `time` seconds after the start. Frame 0 must bring the performer into being. */
  datagrams(time: number, frame: number): Buffer[];
}

/** A simulator that sends to a port on loopback, whether or not anything listens there. */
export function udpSimulator({ rate, datagrams, ...identity }: UdpPerformance): SimulatorKind {
  return {
    ...identity,
    async start({ clock, port }) {
      const socket = await bindSocket({ host: LOOPBACK, port: 0 });
      // A datagram that fails is the listener's to notice, as with hardware.
      socket.on('error', () => undefined);
      const target = port || (await freePort());
      const origin = clock.now();
      let frame = 0;
      const stop = clock.every(1 / rate, () => {
        for (const bytes of datagrams(clock.now() - origin, ++frame)) socket.send(bytes, target, LOOPBACK);
      });
      let closing: Promise<void> | undefined;
      return {
        address: `${LOOPBACK}:${target}`,
        greeting: datagrams(0, 0),
        close() {
          stop();
          return (closing ??= closeSocket(socket));
        },
      };
    },
  };
}

async function freePort(): Promise<number> {
  const probe = await bindSocket({ host: LOOPBACK, port: 0 });
  const { port } = probe.address();
  await closeSocket(probe);
  return port;
}
