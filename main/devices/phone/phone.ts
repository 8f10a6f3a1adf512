import { messageOf } from '../../../core/base/errors.ts';
import type { Health } from '../../../core/devices/info.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import { hpbFromQuat, newQuat } from '../../../core/math/rotation.ts';
import { CLOSE, FOCAL_LENGTHS, FOCUS_DISTANCES, SENSOR_PROBLEMS, type Progress } from '../../../core/phone/link.ts';
import type { PhoneMessage, PhoneSample, PhoneState, TransportAction } from '../../../core/phone/messages.ts';
import { sampleOf } from '../../../core/phone/outbox.ts';
import { poseMapper, type PoseMapper } from '../kit/axes.ts';
import type { DevicePort, ManagerHost } from '../kit/driver.ts';
import type { Link } from './link.ts';
import { Viewfinder } from './viewfinder.ts';

const TRACKS: readonly TrackSpec[] = [
  { name: 'XYZ', type: 'vector', min: -5, max: 5, unit: 'm' },
  { name: 'HPB', type: 'rotation', min: -180, max: 180, unit: '°' },
  { name: 'FocalLength', type: 'scalar', min: FOCAL_LENGTHS.min, max: FOCAL_LENGTHS.max, unit: 'mm' },
  { name: 'FocusDistance', type: 'scalar', min: FOCUS_DISTANCES.min, max: FOCUS_DISTANCES.max, unit: 'm' },
];

const STATE_SECONDS = 0.2;
/** A window sends a picture every second, even of a still stage. */
const BLIND_AFTER = 4;
/** Presses closer together than this are one. */
const PRESS_SECONDS = 0.25;

const waiting = (step: Progress['step'], advice: string): Progress => ({ step, failed: false, advice });

export const UNHEARD = waiting(
  'reached',
  'Scan the code. If nothing loads, put the phone on this network and let the port through the firewall.',
);
const GONE: Progress = {
  step: 'reached',
  failed: true,
  advice: 'The phone has gone. It rejoins by itself once its page is open on this network.',
};
const REVOKED: Progress = { step: 'key', failed: true, advice: 'Its key is revoked. Use Add phone to make a new one.' };
const TRACKING = waiting('done', 'The phone is tracking.');

/** All that a phone can learn of the studio or do to it, besides its own tracks. */
export interface PhoneStudio {
  state(address: string, index: number): Omit<PhoneState, 'type'> | undefined;
  transport(action: TransportAction): Promise<unknown>;
  /** A phone's progress has changed. */
  changed(): void;
}

export const deviceKey = (index: number): string => `phone ${index + 1}`;

/** One pairing: its device, and the link of whichever page holds its key. */
export class Phone {
  key: string | null = null;
  progress = UNHEARD;
  readonly #host: ManagerHost;
  readonly #studio: PhoneStudio;
  readonly #state: () => ReturnType<PhoneStudio['state']>;
  readonly #port: DevicePort;
  readonly #map: PoseMapper;
  readonly #viewfinder = new Viewfinder((jpeg) => this.#link?.send(jpeg));
  #link: Link | undefined;
  #last: PhoneSample | null = null;
  /** The loading of the page that was last linked, and the time of its last sample. */
  #page: { id: string; heard: number | null } | undefined;
  #pictured = -Infinity;
  #pressed = -Infinity;

  constructor(host: ManagerHost, studio: PhoneStudio, address: string, index: number) {
    this.#host = host;
    this.#studio = studio;
    this.#state = () => studio.state(address, index);
    this.#map = poseMapper(host.options);
    this.#port = host.addDevice({ key: deviceKey(index), name: 'Phone', tracks: TRACKS, enabledAtFirst: true });
  }

  get connected(): boolean {
    return this.#link !== undefined;
  }

  /** Whoever held the old key is turned away. */
  setKey(key: string | null): void {
    this.key = key;
    this.#link?.close(CLOSE.key);
    this.#last = null;
    this.#page = undefined;
    this.report(key === null ? REVOKED : UNHEARD);
  }

  report(progress: Progress): void {
    this.progress = progress;
    this.#port.setHealth(this.#health());
    this.#studio.changed();
  }

  /** The newest link wins, since after a drop the old one can look alive for a while. */
  attach(link: Link, page: string | undefined): void {
    this.#link?.close(CLOSE.replaced);
    this.#link = link;
    if (page !== this.#page?.id) this.#page = page === undefined ? undefined : { id: page, heard: null };
    const stop = this.#host.clock.every(STATE_SECONDS, () => {
      this.#acknowledge();
      this.#sendState();
    });
    link.received.on((message) => this.#receive(message));
    link.ended.on(() => {
      stop();
      this.#link = undefined;
      this.#viewfinder.reset();
      this.#port.release();
      this.report(GONE);
    });
    link.send({ type: 'welcome', last: this.#last, heard: this.#page?.heard ?? null });
    this.#sendState();
    this.report(waiting('sensors', 'Tap Start on the phone, and allow motion access.'));
  }

  async show(jpeg: Buffer): Promise<void> {
    if (!this.#link) return;
    this.#pictured = this.#host.clock.now();
    await this.#viewfinder.offer(jpeg);
  }

  #health(): Health {
    const { step, failed, advice } = this.progress;
    if (this.key === null) return { level: 'off', status: 'revoked', advice };
    if (step === 'done') return { level: 'ok', status: 'tracking' };
    const status = step === 'reached' ? 'not connected' : failed ? `${step} failed` : `waiting for ${step}`;
    return { level: failed ? 'warning' : 'waiting', status, advice };
  }

  #acknowledge(): void {
    const time = this.#page?.heard ?? null;
    if (time !== null) this.#link?.send({ type: 'heard', time });
  }

  #sendState(): void {
    const state = this.#state();
    if (!state) return;
    const stale = this.#host.clock.now() - this.#pictured > BLIND_AFTER;
    const blind = state.blind ?? (stale ? 'No picture: the viewfinder needs a Backlot window to be open.' : null);
    this.#link?.send({ type: 'state', ...state, blind });
  }

  #receive(message: PhoneMessage): void {
    if (message.type === 'sample') this.#take([message]);
    else if (message.type === 'samples') this.#take(message.rows.map(sampleOf));
    else if (message.type === 'shown') this.#viewfinder.shown();
    else if (message.type === 'transport') this.#press(message.action);
    else if (message.type === 'sensors' && this.progress.advice !== SENSOR_PROBLEMS[message.problem])
      this.report({ step: 'sensors', failed: true, advice: SENSOR_PROBLEMS[message.problem] });
  }

  #take(samples: readonly PhoneSample[]): void {
    const arrival = this.#host.clock.now();
    const page = this.#page;
    for (const sample of samples) {
      if (page && sample.time <= (page.heard ?? -1)) this.#host.count('duplicate');
      else {
        if (page) page.heard = sample.time;
        this.publish(sample, arrival);
      }
    }
  }

  publish(sample: PhoneSample, arrival: number): void {
    const { values } = this.#port;
    if (sample.source !== this.#last?.source)
      this.#port.setDetails({ Tracking: sample.source === 'webxr' ? 'WebXR' : 'Orientation and sticks' });
    if (this.progress !== TRACKING) this.report(TRACKING);
    this.#last = sample;
    values.set(sample.position);
    hpbFromQuat(values, 3, newQuat(...sample.turn));
    values[6] = sample.focalLength;
    values[7] = sample.focusDistance;
    this.#map(values, 0, 3);
    this.#host.count('received');
    this.#port.publish(arrival, sample.time);
  }

  #press(action: TransportAction): void {
    const now = this.#host.clock.now();
    if (now - this.#pressed < PRESS_SECONDS) return;
    this.#pressed = now;
    const tell = (text: string): void => this.#link?.send({ type: 'notice', text });
    if (!this.#port.enabled) return tell('This phone is switched off in the Device Manager.');
    this.#studio.transport(action).catch((error: unknown) => tell(messageOf(error)));
  }
}
