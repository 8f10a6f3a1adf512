import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { codeOf, messageOf, UserError } from '../../../core/base/errors.ts';
import { newQuat, quatFromHpb } from '../../../core/math/rotation.ts';
import type { SimulatorKind } from '../kit/driver.ts';
import { handheldButtons, handheldPose } from '../kit/handheld.ts';
import { Button } from '../kit/moveButtons.ts';
import { LOOPBACK } from '../udp/socket.ts';
import {
  COOKIE,
  DEFAULT_PORT,
  doubles,
  encodeDescription,
  encodeMessage,
  int32s,
  SystemType,
  TypeName,
} from './codec.ts';

const RATE = 120;
const MAX_CLIENTS = 16;
const SENDER = 'Tracker0';
/** Metres from the floor to the camera. */
const HEIGHT = 1.5;
/** The server's clock at the start. A time of 0 would mean that it has none. */
const EPOCH = 1e9;
const BUTTONS = [Button.Cross, Button.Circle, Button.Square, Button.Triangle];
const TYPES: string[] = Object.values(TypeName);

const GREETING = Buffer.concat([
  COOKIE,
  encodeDescription(SystemType.sender, 0, SENDER),
  ...TYPES.map((name, id) => encodeDescription(SystemType.type, id, name)),
]);

export const vrpnSimulator: SimulatorKind = {
  kind: 'vrpn',
  label: 'Simulated VRPN server',
  defaultPort: DEFAULT_PORT,
  performer: `${SENDER}/sensor0`,

  async start({ clock, port }) {
    const origin = clock.now();
    const clients = new Set<Socket>();
    const server = createServer({ noDelay: true }, (socket) => {
      clients.add(socket);
      // A connection that fails is the client's to notice, as with a real server.
      socket.on('error', () => undefined).on('close', () => clients.delete(socket));
      socket.resume().write(Buffer.concat([GREETING, frame(clock.now() - origin)]));
    });
    server.maxConnections = MAX_CLIENTS;
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const reason = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
      throw new UserError(`The VRPN simulator cannot listen on port ${port}: ${reason}.`);
    }
    server.on('error', () => undefined);
    const stop = clock.every(1 / RATE, () => {
      const bytes = frame(clock.now() - origin);
      // A client that falls behind misses frames.
      for (const client of clients) if (!client.writableNeedDrain) client.write(bytes);
    });
    let closing: Promise<unknown> | undefined;
    return {
      address: `${LOOPBACK}:${(server.address() as AddressInfo).port}`,
      greeting: [],
      async close() {
        stop();
        for (const client of clients) client.destroy();
        await (closing ??= new Promise((resolve) => server.close(resolve)));
      },
    };
  },
};

function frame(time: number): Buffer {
  const message = (type: string, ...parts: Buffer[]): Buffer =>
    encodeMessage({ time: EPOCH + time, sender: 0, type: TYPES.indexOf(type), payload: Buffer.concat(parts) });
  const { position, hpb } = handheldPose(time);
  const { buttons, trigger } = handheldButtons(time);
  const [x, y, z, w] = quatFromHpb(newQuat(), hpb);
  return Buffer.concat([
    message(TypeName.pose, int32s(0, 0), doubles(position[0], position[1] + HEIGHT, -position[2], -x, -y, z, w)),
    message(TypeName.analog, doubles(1, trigger / 255)),
    message(TypeName.buttons, int32s(BUTTONS.length, ...BUTTONS.map((button) => (buttons & button ? 1 : 0)))),
  ]);
}
