import { messageOf } from '../../core/base/errors.ts';
import type { Dispose } from '../../core/base/signal.ts';
import type { Health } from '../../core/devices/info.ts';
import type { Item } from '../../core/scene/item.ts';
import type { Clock } from '../../core/time/clock.ts';
import type { FrameRate } from '../../core/time/frameRate.ts';
import type { Timecode } from '../../core/time/timecode.ts';
import { parseAddress } from '../devices/kit/address.ts';
import { poseMapper, type PoseMapper } from '../devices/kit/axes.ts';
import type { Session } from '../studio/session.ts';
import type { Encode, OutputKind } from './kind.ts';
import { Link } from './link.ts';
import { startMetronome } from './metronome.ts';
import { checkedOptions, parseRate } from './options.ts';
import { sampleItem } from './sample.ts';
import type { OutputSettings } from './settings.ts';

const SENDING: Health = { level: 'ok', status: 'sending' };

export interface StreamHost {
  clock: Clock;
  session(): Session;
  /** As of the studio's last evaluation. */
  timecode(): Timecode | null;
  /** Nothing is sent while there is none. */
  item(): Item | undefined;
  healthChanged(): void;
}

/** One run of an output, with fixed options. It owns the socket and the timer. */
export class Stream {
  sent = 0;
  readonly link: Link;
  readonly #host: StreamHost;
  readonly #kind: OutputKind;
  readonly #encode: Encode;
  readonly #mapPose: PoseMapper;
  readonly #rate: FrameRate;
  /** The date at the clock's zero. */
  readonly #epoch: number;
  readonly #stop: Dispose;
  #fault: Health | undefined;
  #announced: Health | undefined;

  /** Throws a `UserError`, with nothing left open, if the settings are not valid. */
  constructor(host: StreamHost, kind: OutputKind, settings: OutputSettings) {
    const { clock } = host;
    const options = checkedOptions(kind, settings.options);
    this.#host = host;
    this.#kind = kind;
    this.#encode = kind.createEncoder(options);
    this.#mapPose = poseMapper(options);
    this.#rate = parseRate(String(options.Rate));
    this.#epoch = clock.date() / 1000 - clock.now();
    this.link = new Link(clock, parseAddress(settings.address, kind));
    this.#stop = startMetronome(clock, this.#rate, () => this.#beat());
  }

  get health(): Health {
    return this.link.trouble ?? this.#fault ?? SENDING;
  }

  close(): Promise<void> {
    this.#stop();
    return this.link.close();
  }

  #beat(): void {
    try {
      this.#send();
    } catch (error) {
      // An output must not end the engine, and with it a take.
      this.#fault = { level: 'error', status: 'cannot send', advice: messageOf(error) };
    }
    const { health } = this;
    if (health.status === this.#announced?.status && health.advice === this.#announced.advice) return;
    this.#announced = health;
    this.#host.healthChanged();
  }

  #send(): void {
    const item = this.#host.item();
    if (!item) return;
    const session = this.#host.session();
    const sample = {
      ...sampleItem(session, item),
      timecode: this.#host.timecode(),
      date: this.#epoch + session.studio.now,
      rate: this.#rate,
    };
    this.#mapPose(sample.pose, 0, 3);
    if (!sample.pose.every(Number.isFinite)) throw new RangeError('The scales of its parents carry the item too far.');
    const advice = this.#kind.shortfall?.(sample);
    this.#fault = advice === undefined ? undefined : { level: 'warning', status: 'out of range', advice };
    if (this.link.send(this.#encode(sample))) this.sent++;
  }
}
