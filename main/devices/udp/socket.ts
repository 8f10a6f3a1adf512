import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { codeOf, UserError } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import { causeOf } from '../../base/files.ts';
import type { Address } from '../kit/address.ts';

export const LOOPBACK = '127.0.0.1';

/** The managers that listen in this process, for naming the holder of a port. */
const holders = new Set<{ port: number; manager: string }>();

export class PortInUse extends UserError {}

/** Binds a socket, which is not shared: a second listener would take the first one's packets. */
export async function bindSocket({ host, port }: Address): Promise<Socket> {
  const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4');
  try {
    await once(socket.bind(port, host), 'listening');
  } catch (error) {
    await closeSocket(socket);
    throw refusal({ host, port }, error);
  }
  return socket;
}

/** Notes who has a port, until what it returns is called. */
export function holdPort(port: number, manager: string): Dispose {
  const holder = { port, manager };
  holders.add(holder);
  return () => void holders.delete(holder);
}

export function closeSocket(socket: Socket): Promise<void> {
  return new Promise((resolve) => socket.close(resolve));
}

/** Why a socket could not be bound, in the user's terms. */
export function refusal({ host, port }: Address, error: unknown): UserError {
  switch (codeOf(error)) {
    case 'EADDRINUSE': {
      const holder = [...holders].find((entry) => entry.port === port);
      const user = holder ? `the manager ${holder.manager}` : 'another program';
      return new PortInUse(`UDP port ${port} is in use by ${user}. Stop that, or choose another port.`);
    }
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return new UserError(`${host} is not this computer. Give the address to listen on, not the sender's.`);
    default:
      return new UserError(`Cannot listen on UDP port ${port}: ${causeOf(error)}.`);
  }
}
