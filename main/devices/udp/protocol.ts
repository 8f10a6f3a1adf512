/** What a protocol that arrives over UDP supplies. `udpKind` makes a kind of manager of it. */
import type { PropertySpec } from '../../../core/syntax/properties.ts';
import type { DeviceDeclaration, DevicePort, ManagerHost, ManagerKind } from '../kit/driver.ts';

export interface UdpProtocol extends Pick<ManagerKind, 'kind' | 'label' | 'checkOption'> {
  defaultPort: number;
  options?: readonly PropertySpec[];
  /** A sentence on how to make the sender send, shown with the address and while nothing arrives. */
  help?: string;
  /** Seconds without a sample after which a device is released: 1 unless given, `Infinity` if silence means rest. */
  patience?: number;
  createReceiver(host: ReceiverHost): UdpReceiver;
}

/** Pure: it owns no socket or timer, so it serves live traffic and replays alike. */
export interface UdpReceiver {
  /** Returns whether anything in the datagram was understood. `sender` is an IP address. */
  receive(bytes: Buffer, arrival: number, sender: string): boolean;
  /** A replay starts over: forget sequence numbers and unfinished messages. */
  restart?(): void;
}

export interface ReceiverHost extends Pick<ManagerHost, 'options' | 'count'> {
  /** Gives nothing once the manager is full. The device starts enabled, and is `receiving` unless given a health. */
  addDevice(declaration: DeviceDeclaration): DevicePort | undefined;
}
