import type { Dispose } from '../../../core/base/signal.ts';
import { networkTraffic, packetLine } from '../kit/captureFormat.ts';
import type { ManagerHost, PacketSink, Traffic } from '../kit/driver.ts';
import {
  decodeMessage,
  describedName,
  encodeDescription,
  encodeMessage,
  MAX_BUTTONS,
  MAX_CHANNELS,
  readNumbers,
  SystemType,
  TypeName,
  type Message,
} from './codec.ts';
import { ServerDevices } from './devices.ts';

/** Of senders, and of types. */
const MAX_NAMES = 2000;
const MAX_NAME_LENGTH = 100;
const TICK = 0.25;
const DISCONNECT = encodeMessage({ time: 0, sender: 0, type: SystemType.disconnect, payload: Buffer.alloc(0) });

/** Reads whole messages, live or replayed. They are also a capture's packets, so that one can start at any time. */
export class VrpnReceiver implements PacketSink {
  readonly close: Dispose;
  readonly #host: ManagerHost;
  readonly #traffic: Traffic;
  readonly #devices: ServerDevices;
  readonly #senders = new Map<number, string>();
  readonly #types = new Map<number, string>();

  constructor(host: ManagerHost) {
    const traffic = networkTraffic('vrpn', host.options);
    this.#host = host;
    this.#traffic = { ...traffic, header: () => [...traffic.header(), ...this.#descriptionLines()] };
    this.#devices = new ServerDevices(host, this.#traffic);
    this.close = host.clock.every(TICK, () => this.#devices.age(TICK));
  }

  receive(bytes: Buffer, arrival: number): void {
    this.#traffic.packets.emit({ bytes, arrival });
    const message = decodeMessage(bytes);
    try {
      this.#host.count(message ? this.#read(message, arrival) : 'short');
    } catch {
      // Tripping over a message must not end the engine, and with it a take.
      this.#host.count('failed');
    }
  }

  /** The connection has ended. It passes as a message, so that a replay lets go at the same moment. */
  disconnect(): void {
    this.#traffic.packets.emit({ bytes: DISCONNECT, arrival: this.#host.clock.now() });
    this.#forget();
  }

  /** Returns the counter that the message goes under. */
  #read(message: Message, arrival: number): string {
    if (message.type === SystemType.sender) return describe(this.#senders, message);
    if (message.type === SystemType.type) return describe(this.#types, message);
    if (message.type === SystemType.disconnect) this.#forget();
    if (message.type < 0) return 'received';
    const sender = this.#senders.get(message.sender);
    const type = this.#types.get(message.type);
    if (!sender || !type) return 'unnamed';
    return this.#report(sender, type, message, arrival) ? 'received' : 'bad values';
  }

  #report(sender: string, type: string, { payload, time }: Message, arrival: number): boolean {
    const stamp = { arrival, time: time || undefined };
    const [first = -1] = readNumbers(payload, 0, 4, 1) ?? [];
    switch (type) {
      case TypeName.pose: {
        const pose = readNumbers(payload, 8, 8, 7)?.filter((value) => Number.isFinite(Math.fround(value)));
        if (first < 0 || pose?.length !== 7 || !pose.slice(3).some(Boolean)) return false;
        this.#devices.pose(sender, first, pose, stamp);
        return true;
      }
      case TypeName.analog: {
        const levels = readNumbers(payload, 8, 8, readNumbers(payload, 0, 8, 1)?.[0] ?? -1, MAX_CHANNELS);
        if (levels) this.#devices.analogs(sender, levels, stamp);
        return levels !== undefined;
      }
      case TypeName.buttons: {
        const states = readNumbers(payload, 4, 4, first, MAX_BUTTONS);
        if (states) this.#devices.buttons(sender, states, stamp);
        return states !== undefined;
      }
      case TypeName.button: {
        const state = readNumbers(payload, 4, 4, 1);
        if (!state || first < 0 || first >= MAX_BUTTONS) return false;
        this.#devices.button(sender, first, state[0], stamp);
        return true;
      }
      default:
        return true;
    }
  }

  #forget(): void {
    this.#senders.clear();
    this.#types.clear();
    this.#devices.release();
  }

  #descriptionLines(): string[] {
    const lines = (type: number, names: Map<number, string>): string[] =>
      [...names].map(([id, name]) => packetLine(0, encodeDescription(type, id, name)));
    return [...lines(SystemType.sender, this.#senders), ...lines(SystemType.type, this.#types)];
  }
}

function describe(names: Map<number, string>, { sender: id, payload }: Message): string {
  if (id < 0 || id >= MAX_NAMES) return 'over the name limit';
  const name = describedName(payload).slice(0, MAX_NAME_LENGTH);
  names.set(id, name.replace(/\p{Cc}/gu, ' ').trim());
  return 'received';
}
