/** Network addresses as people type them: `host`, `host:port`, `[IPv6]:port` or a bare IPv6 address. */
import { isIPv4, isIPv6, SocketAddress } from 'node:net';
import { domainToASCII } from 'node:url';
import { UserError } from '../../../core/base/errors.ts';

export interface Address {
  /** In canonical form, without brackets. */
  host: string;
  port: number;
}

export interface AddressRules {
  defaultPort: number;
  /** For listeners: lets the host be left out, as in `:9000` or `9000`. */
  defaultHost?: string;
}

const MAX_LENGTH = 300;
const HOST_NAME = /^(?!-)[a-z\d_-]{1,63}(\.(?!-)[a-z\d_-]{1,63})*\.?$/;

/** Throws a `UserError` that says which part is wrong. Nothing is looked up. */
export function parseAddress(typed: string, { defaultPort, defaultHost }: AddressRules): Address {
  if (typed.length > MAX_LENGTH) throw new UserError(`An address has at most ${MAX_LENGTH} characters.`);
  const text = typed.normalize('NFKC').trim();
  const refuse = (reason: string): never => {
    throw new UserError(`${JSON.stringify(text)} is not an address: ${reason}.`);
  };
  const example = `192.168.1.20:${defaultPort}`;
  if (text.includes('/')) refuse(`give only the host and port, such as ${example}`);

  const [host, port = String(defaultPort)] = split(text) ?? refuse(`write it like ${example} or [::1]:${defaultPort}`);
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65535) {
    refuse('the port must be a whole number from 1 to 65535');
  }
  if (host === '') return { host: defaultHost ?? refuse(`it needs a host, such as ${example}`), port: Number(port) };
  if (/^[\d.]+$/.test(host) && !isIPv4(host)) {
    refuse('an IP address is four numbers from 0 to 255, without leading zeros');
  }
  return { host: canonicalHost(host) ?? refuse('the host is neither a name nor an IP address'), port: Number(port) };
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

function split(text: string): [host: string, port?: string] | undefined {
  if (isIPv6(text)) return [text];
  if (/^\d+$/.test(text)) return ['', text];
  const parts = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::([^:]*))?$/.exec(text);
  return parts ? [(parts[1] ?? parts[2]).trim(), parts[3]?.trim()] : undefined;
}

function canonicalHost(host: string): string | undefined {
  if (isIPv4(host)) return host;
  if (isIPv6(host)) {
    const [address, zone] = host.split('%');
    return new SocketAddress({ address, family: 'ipv6' }).address + (zone ? `%${zone}` : '');
  }
  // The URL rules would silently cut these out, or cut the name short at them.
  if (/[\s#?%\\]/.test(host)) return undefined;
  const name = domainToASCII(host);
  return HOST_NAME.test(name) ? name : undefined;
}
