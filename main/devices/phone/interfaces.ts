import { once } from 'node:events';
import { isIPv4, type Server } from 'node:net';
import { networkInterfaces } from 'node:os';
import { codeOf, UserError } from '../../../core/base/errors.ts';
import { PHONE_PORT } from '../../../core/phone/link.ts';
import { causeOf } from '../../base/files.ts';
import { parseAddress, type Address } from '../kit/address.ts';

/** Loopback comes last: a phone reaches it only through a forwarded port. */
export function listInterfaces(): { name: string; address: string; loopback: boolean }[] {
  return Object.entries(networkInterfaces())
    .flatMap(([name, entries = []]) =>
      entries
        .filter(({ family }) => family === 'IPv4')
        .map(({ address, internal }) => ({ name, address, loopback: internal })),
    )
    .sort((a, b) => Number(a.loopback) - Number(b.loopback));
}

/** Phones are served on one interface, never on all. */
export function parseInterface(typed: string): Address {
  const address = parseAddress(typed, { defaultPort: PHONE_PORT });
  if (!isIPv4(address.host) || address.host === '0.0.0.0') {
    throw new UserError(`Phones need one IPv4 address of this computer, not ${address.host}. See ListPhoneInterfaces.`);
  }
  return address;
}

export async function listenOn(server: Server, { host, port }: Address): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') throw new UserError(`TCP port ${port} is in use. Choose another port.`);
    if (codeOf(error) === 'EADDRNOTAVAIL') throw new UserError(`${host} is not an address of this computer now.`);
    throw new UserError(`Cannot listen on TCP port ${port}: ${causeOf(error)}.`);
  }
}
