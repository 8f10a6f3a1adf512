import type { Dispose } from '../../../core/base/signal.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { PropertySpec } from '../../../core/syntax/properties.ts';
import { formatAddress, parseAddress, type Address } from '../kit/address.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import type { SocketListener } from '../network/exchange.ts';
import { Network } from '../network/network.ts';
import type { UdpProtocol } from './protocol.ts';
import { Reception } from './reception.ts';
import { bindSocket, closeSocket, holdPort, LOOPBACK, PortInUse, refusal } from './socket.ts';

const RETRY_SECONDS = 2;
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
  readonly ready: Promise<void>;
  readonly #host: ManagerHost;
  readonly #address: Address;
  readonly #name: string;
  readonly #listening: Health;
  readonly #reception: Reception;
  readonly #network: Network;
  readonly #tried = Promise.withResolvers<void>();
  #greeting: readonly Buffer[];
  #releasePort: Dispose | undefined;
  #stopRetry: Dispose | undefined;

  constructor(host: ManagerHost, protocol: UdpProtocol, address: Address, greeting?: readonly Buffer[]) {
    this.#host = host;
    this.#address = address;
    this.#greeting = greeting ?? [];
    this.#name = `${protocol.kind}@${greeting ? 'simulated' : formatAddress(address)}`;
    const hint = address.host === LOOPBACK ? REACH : 'Check that the firewall lets it in.';
    const advice = `Nothing has reached UDP port ${address.port}. ${hint} ${protocol.help ?? ''}`.trim();
    this.#listening = { level: 'waiting', status: 'listening, no data yet', advice };
    this.#reception = new Reception(host, protocol);
    this.#network = new Network(host.clock);
    this.ready = this.#tried.promise;
    this.#listen();
  }

  drain(): void {
    this.#network.drain();
  }

  async close(): Promise<void> {
    this.#stopRetry?.();
    this.#reception.close();
    await this.#network.close();
    this.#releasePort?.();
    this.#tried.resolve();
  }

  #listen(): void {
    const group = String(this.#host.options[MULTICAST_OPTION.name] ?? '').trim();
    const listener: SocketListener = {
      listening: ({ time, groupError }) => this.#opened(time, groupError && `${group}: ${groupError}.`),
      received: (bytes, arrival, sender) => this.#reception.receive(bytes, arrival, sender),
      count: (counter, amount) => this.#host.count(counter, amount),
      ended: (error) => this.#retry(refusal(this.#address, error)),
    };
    this.#network.listen(this.#address, listener, group);
  }

  #opened(time: number, groupAdvice: string | undefined): void {
    const host = this.#host;
    this.#releasePort = holdPort(this.#address.port, this.#name);
    host.setHealth(
      groupAdvice ? { level: 'error', status: 'cannot join the group', advice: groupAdvice } : this.#listening,
    );
    for (const bytes of this.#greeting) this.#reception.receive(bytes, time, LOOPBACK);
    // The simulator has gone on meanwhile, and what it sent before the port was open is no loss.
    if (this.#greeting.length > 0) this.#reception.restart();
    this.#greeting = [];
    this.#tried.resolve();
  }

  #retry(error: Error): void {
    const status = error instanceof PortInUse ? `port ${this.#address.port} is in use` : 'cannot listen';
    this.#releasePort?.();
    this.#reception.interrupt();
    this.#host.setHealth({ level: 'error', status, advice: `${error.message} Backlot keeps trying.` });
    this.#stopRetry = this.#host.clock.after(RETRY_SECONDS, () => this.#listen());
    this.#tried.resolve();
  }
}
