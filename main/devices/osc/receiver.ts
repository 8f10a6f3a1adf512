import { poseMapper, type PoseMapper } from '../kit/axes.ts';
import type { DeviceDeclaration, DevicePort } from '../kit/driver.ts';
import type { ReceiverHost, UdpReceiver } from '../udp/protocol.ts';
import { AddressTracks } from './addressTracks.ts';
import { decodeOsc, numbersOf, type ReceivedMessage } from './codec.ts';
import { CAMERA, HPB_AT, router, XYZ_AT, type Route } from './profiles.ts';

/** Leaves room under the manager's own limit for the device of addresses. */
export const MAX_POSED_DEVICES = 32;

interface Posed {
  port: DevicePort;
  /** The values before the settings for axes, since a packet may change only some. */
  unmapped: Float64Array;
  time?: number;
}

/**
 * A packet is one sample of each device that it touches. Poses have devices of their own with fixed tracks, which
 * a new address does not disturb. A time tag is read as the sender's clock, never as a time to wait for.
 */
export class OscReceiver implements UdpReceiver {
  readonly #host: ReceiverHost;
  readonly #route: (address: string) => Route | undefined;
  readonly #mapPose: PoseMapper;
  readonly #addresses: AddressTracks;
  readonly #posed = new Map<string, Posed>();

  constructor(host: ReceiverHost) {
    this.#host = host;
    this.#route = router(host.options);
    this.#mapPose = poseMapper(host.options);
    this.#addresses = new AddressTracks(host);
  }

  receive(bytes: Buffer, arrival: number): boolean {
    const messages = decodeOsc(bytes);
    if ('fault' in messages) {
      this.#host.count(messages.fault);
      return false;
    }
    const touched = new Set<Posed>();
    const plain: ReceivedMessage[] = [];
    for (const message of messages) {
      const route = this.#route(message.address);
      const posed = route && this.#follow(route, message);
      if (posed) touched.add(posed);
      if (route?.device.tracks !== CAMERA.tracks) plain.push(message);
    }
    for (const { port, unmapped, time } of touched) {
      port.values.set(unmapped);
      this.#mapPose(port.values, unmapped.length > XYZ_AT ? XYZ_AT : -1, HPB_AT);
      port.publish(arrival, time);
    }
    this.#addresses.receive(plain, arrival);
    return true;
  }

  #follow(route: Route, { args, time }: ReceivedMessage): Posed | undefined {
    const numbers = numbersOf(args).slice(0, route.count);
    const usable = numbers.length === route.count && numbers.every((value) => Number.isFinite(Math.fround(value)));
    const values = usable && (route.convert ? route.convert(numbers) : numbers);
    if (!values || !values.every(Number.isFinite)) return void this.#host.count('bad arguments');
    const posed = this.#posed.get(route.device.key) ?? this.#add(route.device);
    if (!posed) return undefined;
    posed.unmapped.set(values, route.at);
    posed.time = time;
    return posed;
  }

  #add(declaration: DeviceDeclaration): Posed | undefined {
    const port = this.#posed.size < MAX_POSED_DEVICES && this.#host.addDevice(declaration);
    if (!port) return void this.#host.count('over the device limit');
    const posed = { port, unmapped: new Float64Array(port.values.length) };
    this.#posed.set(declaration.key, posed);
    return posed;
  }
}
