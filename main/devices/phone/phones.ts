import { createServer } from 'node:net';
import { UserError } from '../../../core/base/errors.ts';
import { cameraOfPhone } from '../../../core/phone/camera.ts';
import { PHONE_KIND, PHONE_PORT, type PhoneInfo } from '../../../core/phone/link.ts';
import type { TransportAction } from '../../../core/phone/messages.ts';
import { phoneSlate } from '../../../core/phone/slate.ts';
import { recordingWarnings } from '../../../core/project/recordingWarnings.ts';
import type { CommandRunner } from '../../base/commandRunner.ts';
import type { Notices } from '../../base/notices.ts';
import type { Revisions } from '../../base/revisions.ts';
import type { Settings } from '../../config/settings.ts';
import type { Projects } from '../../projects/projects.ts';
import { deadDevicesOf } from '../../studio/deadDevices.ts';
import type { Device } from '../hub/device.ts';
import type { DeviceHub } from '../hub/hub.ts';
import { managerName } from '../hub/settings.ts';
import { formatAddress } from '../kit/address.ts';
import { AXIS_OPTIONS } from '../kit/axes.ts';
import type { Driver, ManagerHost, ManagerKind } from '../kit/driver.ts';
import { PhoneDriver } from './driver.ts';
import { listenOn, parseInterface } from './interfaces.ts';
import { deviceKey, type Phone, type PhoneStudio } from './phone.ts';
import { PhoneSecrets } from './secrets.ts';
import { originOf } from './server.ts';
import { simulatedPhone } from './simulator.ts';

/** The only commands that a phone can cause. */
const TRANSPORT: Record<TransportAction, [command: string, args: number[]]> = {
  record: ['RecordTake', []],
  play: ['TogglePlay', []],
  previous: ['PreviousPass', []],
  next: ['NextPass', []],
  'rate 0': ['RatePass', [0]],
  'rate 1': ['RatePass', [1]],
  'rate 2': ['RatePass', [2]],
  'rate 3': ['RatePass', [3]],
  'rate 4': ['RatePass', [4]],
  'rate 5': ['RatePass', [5]],
};

interface PhonesParts {
  readonly settings: Settings;
  readonly hub: DeviceHub;
  readonly runner: CommandRunner;
  readonly projects: Projects;
  readonly notices: Notices;
  readonly revisions: Revisions;
}

interface Entry {
  address: string;
  driver: PhoneDriver;
  phone: Phone;
  device: Device;
}

/** The `phone` kind of manager, and what the commands do with its running drivers. */
export class Phones {
  readonly kind: ManagerKind = {
    kind: PHONE_KIND,
    label: 'Phone',
    address: { label: 'Network', example: `192.168.1.20:${PHONE_PORT}`, help: 'An address of this computer.' },
    options: AXIS_OPTIONS,
    normaliseAddress: (typed) => formatAddress(parseInterface(typed)),
    checkAddress: (address) => this.#prepare(address),
    start: (host, address, greeting) => (greeting ? simulatedPhone(host) : this.#start(host, address)),
  };
  readonly #parts: PhonesParts;
  readonly #secrets: PhoneSecrets;
  readonly #drivers = new Map<string, PhoneDriver>();
  #closed = false;

  constructor(parts: PhonesParts) {
    this.#parts = parts;
    this.#secrets = new PhoneSecrets(parts.settings.folder, (text) => parts.notices.notify('warning', text));
  }

  async pair(typed: string): Promise<string> {
    const manager = await this.#parts.hub.addManager(PHONE_KIND, typed);
    const index = this.#drivers.get(manager.settings.address)?.pair();
    const device = index === undefined ? undefined : manager.devices.get(deviceKey(index));
    if (!device) throw new UserError(`${manager.name} did not start.`);
    await this.#parts.hub.configure(device, { enabled: true });
    return device.name;
  }

  /** The key is in the fragment, which a browser neither sends nor passes on. */
  linkOf(name: string): string {
    const { address, phone, device } = this.#find(name);
    if (phone.key === null) throw new UserError(`The key of ${device.name} is revoked. Use PairPhone to make another.`);
    return `${originOf(parseInterface(address)).href}#${phone.key}`;
  }

  revoke(name: string): void {
    const { driver, phone } = this.#find(name);
    driver.revoke(phone);
  }

  show(name: string, jpeg: Buffer): Promise<void> {
    return this.#find(name).phone.show(jpeg);
  }

  list(): PhoneInfo[] {
    return this.#entries().map(({ address, device, phone }) => {
      return {
        device: device.name,
        address,
        paired: phone.key !== null,
        connected: phone.connected,
        ...phone.progress,
      };
    });
  }

  /** Stops reading the studio, which closes before the drivers do. */
  close(): void {
    this.#closed = true;
  }

  #device(address: string, index: number): Device | undefined {
    const manager = managerName({ kind: PHONE_KIND, address, simulated: false });
    return this.#parts.hub.findManager(manager)?.devices.get(deviceKey(index));
  }

  #entries(): Entry[] {
    return [...this.#drivers].flatMap(([address, driver]) =>
      driver.phones.flatMap((phone, index) => {
        const device = this.#device(address, index);
        return device ? [{ address, driver, phone, device }] : [];
      }),
    );
  }

  #find(name: string): Entry {
    const device = this.#parts.hub.device(name);
    const entry = this.#entries().find((each) => each.device === device);
    if (!entry) throw new UserError(`${device.name} is not a phone, or its manager is off.`);
    return entry;
  }

  /** A new manager starts with no keys, so that those of one that was removed never work again. */
  async #prepare(address: string): Promise<void> {
    const probe = createServer((socket) => socket.destroy());
    await listenOn(probe, parseInterface(address));
    await new Promise((resolve) => probe.close(resolve));
    this.#secrets.setKeys(address, []);
  }

  #start(host: ManagerHost, address: string): Driver {
    const driver = new PhoneDriver(host, address, this.#secrets, this.#studio);
    this.#drivers.set(address, driver);
    return {
      ready: driver.ready,
      close: async () => {
        this.#drivers.delete(address);
        await driver.close();
        this.#studio.changed();
      },
    };
  }

  readonly #studio: PhoneStudio = {
    changed: () => this.#parts.revisions.revise('phones'),
    transport: (action) => this.#parts.runner.run(...TRANSPORT[action]),
    state: (address, index) => {
      const device = this.#device(address, index);
      if (this.#closed || !device) return undefined;
      const { session } = this.#parts.projects;
      const { studio, project } = session;
      const noCamera = cameraOfPhone(project, this.#parts.hub.namesOf(device.name))
        ? null
        : 'No picture: the stage has no camera.';
      return {
        ...phoneSlate(project),
        name: device.name,
        recording: studio.recording.active,
        playing: studio.playing,
        startsIn: studio.countdown.remaining,
        frame: studio.frame,
        blind: device.enabled ? noCamera : 'This phone is switched off in the Device Manager.',
        warning: recordingWarnings(project, deadDevicesOf(session)).at(0) ?? null,
      };
    },
  };
}
