import type { Socket } from 'node:dgram';
import { messageOf } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { PropertySpec } from '../../../core/syntax/properties.ts';
import { formatAddress, parseAddress, type Address } from '../kit/address.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import type { UdpProtocol } from './protocol.ts';
import { Reception } from './reception.ts';
import { bindSocket, closeSocket, LOOPBACK, PortInUse } from './socket.ts';

const RETRY_SECONDS = 2;
/** Holds the stream while the engine is busy. */
const RECEIVE_BUFFER_BYTES = 4 * 2 ** 20;
const REACH = `${LOOPBACK} hears this computer only. For other computers use 0.0.0.0 or this computer’s address.`;

/** List it among a protocol's options, and its listener joins the group. */
export const MULTICAST_OPTION: PropertySpec = {
  name: 'MulticastGroup',
  label: 'Multicast group',
  default: '',
  help: 'The address of a group to join, or empty for none. Listen on 0.0.0.0 to use it.',
};

/** A kind of manager that listens on a UDP port. */
export function udpKind(protocol: UdpProtocol): ManagerKind {
  const { kind, label, defaultPort, options, checkOption, help = '' } = protocol;
  const parse = (typed: string): Address =>
    parseAddress(typed.trim() || LOOPBACK, { defaultPort, defaultHost: LOOPBACK });
  return {
    kind,
    label,
    options,
    checkOption,
    address: {
      label: 'Listen on',
      example: `0.0.0.0:${defaultPort}`,
      usual: `${LOOPBACK}:${defaultPort}`,
      help: `${REACH} ${help}`.trim(),
    },
    normaliseAddress: (typed) => formatAddress(parse(typed)),
    checkAddress: async (address) => closeSocket(await bindSocket(parse(address))),
    start: (host, address, greeting) => new Listener(host, protocol, parse(address), greeting),
    replay: (host) => new Reception(host, protocol),
  };
}

/** Keeps one port open. */
class Listener implements Driver {
  ready: Promise<void>;
  readonly #host: ManagerHost;
  readonly #address: Address;
  readonly #name: string;
  readonly #listening: Health;
  readonly #reception: Reception;
  #greeting: readonly Buffer[];
  #socket: Socket | undefined;
  #stopRetry: Dispose | undefined;
  #closed = false;

  constructor(host: ManagerHost, protocol: UdpProtocol, address: Address, greeting?: readonly Buffer[]) {
    this.#host = host;
    this.#address = address;
    this.#greeting = greeting ?? [];
    this.#name = `${protocol.kind}@${greeting ? 'simulated' : formatAddress(address)}`;
    const hint = address.host === LOOPBACK ? REACH : 'Check that the firewall lets it in.';
    const advice = `Nothing has reached UDP port ${address.port}. ${hint} ${protocol.help ?? ''}`.trim();
    this.#listening = { level: 'waiting', status: 'listening, no data yet', advice };
    this.#reception = new Reception(host, protocol);
    this.ready = this.#listen();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#stopRetry?.();
    this.#reception.close();
    await this.ready;
    const socket = this.#socket;
    this.#socket = undefined;
    if (socket) await closeSocket(socket);
  }

  async #listen(): Promise<void> {
    const socket = await bindSocket(this.#address, this.#name).catch((error: unknown) => this.#retry(error));
    if (!socket) return;
    this.#socket = socket;
    if (this.#closed) return;
    try {
      socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
    } catch {
      // Some systems refuse a size above their limit; their default still works.
    }
    const { clock } = this.#host;
    // A bound socket outlives an error in receiving.
    socket.on('error', () => this.#closed || this.#host.count('socket errors'));
    socket.on('message', (bytes, { address }) => this.#closed || this.#reception.receive(bytes, clock.now(), address));
    this.#host.setHealth(this.#join(socket) ?? this.#listening);
    for (const bytes of this.#greeting) this.#reception.receive(bytes, clock.now(), LOOPBACK);
    this.#greeting = [];
  }

  /** Says what went wrong, if anything. */
  #join(socket: Socket): Health | undefined {
    const group = String(this.#host.options[MULTICAST_OPTION.name] ?? '').trim();
    try {
      if (group) socket.addMembership(group);
      return undefined;
    } catch (error) {
      return { level: 'error', status: 'cannot join the group', advice: `${group}: ${messageOf(error)}.` };
    }
  }

  #retry(error: unknown): undefined {
    if (this.#closed) return;
    const status = error instanceof PortInUse ? `port ${this.#address.port} is in use` : 'cannot listen';
    this.#host.setHealth({ level: 'error', status, advice: `${messageOf(error)} Backlot keeps trying.` });
    this.#stopRetry = this.#host.clock.after(RETRY_SECONDS, () => void (this.ready = this.#listen()));
  }
}
