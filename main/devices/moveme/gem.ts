import type { DeviceAction } from '../../../core/devices/info.ts';
import type { DeviceControls, DevicePort, ManagerHost, Traffic } from '../kit/driver.ts';
import { gemDetails, gemHealth, NO_CONSOLE, NOT_CONNECTED, SWITCHED_OFF } from './gemHealth.ts';
import { GEM_TRACKS, readGem } from './gemTracks.ts';
import { gemTime, hasPose, statusCode } from './packet.ts';
import { Code, Sphere, sphereAt, Status, statusAt } from './protocol.ts';

const ACTIONS: readonly DeviceAction[] = [
  { label: 'Calibrate', command: 'CalibrateDevice' },
  { label: 'Rumble', command: 'Rumble', args: [200, 0.5] },
  { label: 'Sphere colour', command: 'SetDeviceColor', input: 'color' },
];

/** One of a console's four slots for a motion controller, as a device. */
export class Gem {
  /** The status code last reported. */
  code: number = Code.notConnected;
  /** The hue that the console tracks, if any. */
  hue: number | undefined;
  readonly #slot: number;
  readonly #port: DevicePort;
  #flags = 0;
  #everConnected = false;

  constructor(host: ManagerHost, slot: number, controls: DeviceControls, traffic: Traffic) {
    this.#slot = slot;
    const name = `PS3_Gem${slot}`;
    this.#port = host.addDevice({ key: `gem${slot}`, name, tracks: GEM_TRACKS, controls, actions: ACTIONS, traffic });
    this.#port.setHealth(NO_CONSOLE);
  }

  get connected(): boolean {
    return this.code !== Code.notConnected;
  }

  read(packet: Buffer, arrival: number): void {
    const slot = this.#slot;
    const code = statusCode(packet, slot);
    if (code === Code.notConnected) {
      this.lose(this.#everConnected ? SWITCHED_OFF : NOT_CONNECTED);
      return;
    }
    this.#everConnected = true;
    const flags = packet.readUInt32BE(statusAt(slot) + Status.flags);
    const hue = packet.readUInt32BE(sphereAt(slot) + Sphere.hue);
    const tracksHue = packet.readUInt32BE(sphereAt(slot) + Sphere.tracking) !== 0 && hue < 360;
    this.#setStatus(code, flags, tracksHue ? hue : undefined);
    this.#port.setHealth(gemHealth(code, flags, hasPose(packet, slot)));
    readGem(this.#port.values, packet, slot);
    this.#port.publish(arrival, gemTime(packet, slot) || undefined);
  }

  countLost(packets: number): void {
    if (this.connected) this.#port.countLost(packets);
  }

  lose(health = NO_CONSOLE): void {
    const wasConnected = this.connected;
    this.#setStatus(Code.notConnected, 0, undefined);
    this.#port.setHealth(health);
    if (wasConnected) this.#port.release();
  }

  #setStatus(code: number, flags: number, hue: number | undefined): void {
    if (code === this.code && flags === this.#flags && hue === this.hue) return;
    this.code = code;
    this.#flags = flags;
    this.hue = hue;
    this.#port.setDetails(gemDetails(code, flags, hue));
  }
}
