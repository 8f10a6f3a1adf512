import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { codeOf, messageOf, UserError } from '../../../core/base/errors.ts';
import type { SimulatorKind } from '../kit/driver.ts';
import { DEFAULT_PORT } from './protocol.ts';
import { SimulatedClient } from './simulatedClient.ts';
import { SIMULATED_SLOT, SimulatedGem } from './simulatedGem.ts';

const HOST = '127.0.0.1';
const MAX_CLIENTS = 16;

export const movemeSimulator: SimulatorKind = {
  kind: 'moveme',
  label: 'Simulated Move.me console',
  defaultPort: DEFAULT_PORT,
  performer: `gem${SIMULATED_SLOT}`,

  async start({ clock, port }) {
    const udp = createSocket('udp4');
    const simulated = { clock, origin: clock.now(), udp, gem: new SimulatedGem() };
    const clients = new Set<SimulatedClient>();
    const server = createServer((socket) => {
      const client = new SimulatedClient(simulated, socket);
      clients.add(client);
      socket.on('close', () => clients.delete(client));
    });
    server.maxConnections = MAX_CLIENTS;

    let closing: Promise<unknown> | undefined;
    const close = async (): Promise<void> => {
      for (const client of clients) client.close();
      await (closing ??= Promise.all([
        new Promise((resolve) => server.close(resolve)),
        new Promise<void>((resolve) => udp.close(resolve)),
      ]));
    };

    try {
      await once(udp.bind(0, HOST), 'listening');
      await once(server.listen(port, HOST), 'listening');
    } catch (error) {
      await close();
      const reason = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
      throw new UserError(`The Move.me simulator cannot listen on port ${port}: ${reason}.`);
    }
    // A datagram or a connection that fails is the client's to notice, as with a console.
    udp.on('error', () => undefined);
    server.on('error', () => undefined);
    return { address: `${HOST}:${(server.address() as AddressInfo).port}`, close };
  },
};
