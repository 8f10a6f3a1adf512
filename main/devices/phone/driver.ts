import type { WebSocket } from 'ws';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import { CLOSE, STEPS, type Progress } from '../../../core/phone/link.ts';
import type { Driver, ManagerHost } from '../kit/driver.ts';
import { parseInterface } from './interfaces.ts';
import { Link } from './link.ts';
import { Phone, UNHEARD, type PhoneStudio } from './phone.ts';
import { newKey, sameKey, type PhoneSecrets } from './secrets.ts';
import { servePhones } from './server.ts';

export const MAX_PHONES = 8;
const RETRY_SECONDS = 3;

const REACHED: Progress = {
  step: 'certificate',
  failed: false,
  advice: 'The phone warns of a certificate made by this computer. Choose Advanced or Show Details, and go on.',
};
const TRUSTED: Progress = { step: 'key', failed: false, advice: 'The page has loaded but has not sent its key.' };
const WRONG_KEY: Progress = {
  step: 'key',
  failed: true,
  advice: 'A phone came with a wrong or revoked key. Scan again.',
};

/** The phones of one address. */
export class PhoneDriver implements Driver {
  readonly phones: Phone[] = [];
  readonly #host: ManagerHost;
  readonly #address: string;
  readonly #secrets: PhoneSecrets;
  readonly #studio: PhoneStudio;
  readonly #links = new Set<Link>();
  /** Those that have not connected with their present key. */
  readonly #expected = new Set<Phone>();
  ready: Promise<void>;
  #problem: string | undefined;
  #stopServing: (() => Promise<void>) | undefined;
  #cancelRetry: Dispose | undefined;

  constructor(host: ManagerHost, address: string, secrets: PhoneSecrets, studio: PhoneStudio) {
    this.#host = host;
    this.#address = address;
    this.#secrets = secrets;
    this.#studio = studio;
    this.ready = this.#listen();
  }

  /** Makes a key and gives its phone's index. A revoked phone's place is used again, and with it its name. */
  pair(): number {
    if (this.#problem) throw new UserError(this.#problem);
    const free = this.phones.findIndex(({ key }) => key === null);
    const index = free < 0 ? this.phones.length : free;
    if (index >= MAX_PHONES) throw new UserError(`An address serves at most ${MAX_PHONES} phones. Revoke one first.`);
    const keys = this.phones.map(({ key }) => key);
    keys[index] = newKey();
    this.#secrets.setKeys(this.#address, keys);
    this.#setKey(index, keys[index]);
    return index;
  }

  /** The phone is turned away even if that cannot be saved. */
  revoke(phone: Phone): void {
    this.#setKey(this.phones.indexOf(phone), null);
    this.#secrets.setKeys(
      this.#address,
      this.phones.map(({ key }) => key),
    );
  }

  async close(): Promise<void> {
    await this.ready;
    this.#cancelRetry?.();
    for (const link of this.#links) link.close();
    await this.#stopServing?.();
  }

  #setKey(index: number, key: string | null): void {
    const phone = (this.phones[index] ??= new Phone(this.#host, this.#studio, this.#address, index));
    phone.setKey(key);
    if (key === null) this.#expected.delete(phone);
    else this.#expected.add(phone);
  }

  async #listen(): Promise<void> {
    const host = this.#host;
    try {
      const address = parseInterface(this.#address);
      if (this.phones.length === 0) this.#secrets.keys(this.#address).forEach((key, index) => this.#setKey(index, key));
      this.#stopServing = await servePhones(address, await this.#secrets.certificate(address.host, host.clock.date()), {
        reached: () => this.#advance(REACHED),
        trusted: () => this.#advance(TRUSTED),
        refused: (reason) => host.count(reason),
        linked: (socket) => this.#greet(socket),
      });
      this.#problem = undefined;
      host.setHealth({ level: 'ok', status: 'listening' });
      for (const phone of this.#expected) phone.report(UNHEARD);
    } catch (error) {
      const advice = (this.#problem = messageOf(error));
      host.setHealth({ level: 'error', status: 'cannot listen', advice });
      for (const phone of this.#expected) phone.report({ step: 'reached', failed: true, advice });
      this.#cancelRetry = host.clock.after(RETRY_SECONDS, () => void (this.ready = this.#listen()));
    }
  }

  /** Until it shows a key a visitor could be any phone, so its progress is that of all who are expected. */
  #advance(progress: Progress): void {
    const rank = ({ step, failed }: Progress): number => STEPS.findIndex((each) => each === step) + Number(failed) / 2;
    for (const phone of this.#expected) if (rank(progress) > rank(phone.progress)) phone.report(progress);
  }

  /** The first message must hold a key. */
  #greet(socket: WebSocket): void {
    const link = new Link(socket, this.#host);
    this.#links.add(link);
    link.ended.on(() => this.#links.delete(link));
    const stop = link.received.on((message) => {
      stop();
      const phone =
        message.type === 'hello' && this.phones.find(({ key }) => key !== null && sameKey(key, message.key));
      if (phone) {
        this.#expected.delete(phone);
        return phone.attach(link, message.page);
      }
      this.#host.count('wrong key');
      this.#advance(WRONG_KEY);
      link.close(CLOSE.key);
    });
  }
}
