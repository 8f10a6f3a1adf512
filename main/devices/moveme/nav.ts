import type { Health } from '../../../core/devices/info.ts';
import type { DevicePort, ManagerHost, Traffic } from '../kit/driver.ts';
import { NO_CONSOLE, SWITCHED_OFF } from './gemHealth.ts';
import { isNavConnected, NAV_TRACKS, readNav } from './navTracks.ts';

const CONNECTED: Health = { level: 'ok', status: 'connected' };

/** One of a console's ports for a navigation controller. It becomes a device when first used. */
export class Nav {
  readonly #host: ManagerHost;
  readonly #pad: number;
  readonly #traffic: Traffic;
  #port: DevicePort | undefined;
  #connected = false;

  constructor(host: ManagerHost, pad: number, traffic: Traffic) {
    this.#traffic = traffic;
    this.#host = host;
    this.#pad = pad;
  }

  read(packet: Buffer, arrival: number): void {
    const pad = this.#pad;
    if (!isNavConnected(packet, pad)) {
      this.lose(SWITCHED_OFF);
      return;
    }
    this.#port ??= this.#host.addDevice({
      key: `nav${pad}`,
      name: `PS3_Nav${pad}`,
      tracks: NAV_TRACKS,
      traffic: this.#traffic,
    });
    this.#connected = true;
    this.#port.setHealth(CONNECTED);
    readNav(this.#port.values, packet, pad);
    this.#port.publish(arrival);
  }

  countLost(packets: number): void {
    if (this.#connected) this.#port?.countLost(packets);
  }

  lose(health = NO_CONSOLE): void {
    this.#port?.setHealth(health);
    if (this.#connected) this.#port?.release();
    this.#connected = false;
  }
}
