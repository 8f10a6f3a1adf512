/** The contract between the HID manager, which moves bytes, and the codecs, which touch no device. */
import type { DeviceAction } from '../../../core/devices/info.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import type { Clock } from '../../../core/time/clock.ts';
import type { DeviceControls } from './driver.ts';

/** What is known of one interface before any report: from enumeration, or from the head of a capture. */
export interface HidIdentity {
  vendorId: number;
  productId: number;
  /** The product's own name. It may be empty. */
  name: string;
  /** Of the top-level collections, as page × 0x10000 + usage. */
  usages: readonly number[];
  descriptor?: Uint8Array;
}

export interface HidCodec {
  /** The device's first name, such as `SpaceExplorer`. */
  readonly name: string;
  readonly tracks: readonly TrackSpec[];
  /**
   * Reads one input report, as node-hid delivers it, into the packed values. They keep what earlier reports wrote.
   * Returns whether there is a sample to publish. No bytes make it throw or write a value that is not finite.
   */
  decode(report: Uint8Array, values: Float64Array, arrival: number): boolean;
  /** Feature reports to fetch after opening, in order. Each that can be had goes to `takeFeature`. */
  readonly features?: readonly { id: number; length: number }[];
  takeFeature?(report: Uint8Array): void;
  /** Reports found missing so far, where the device numbers them. */
  readonly lost?: number;
  /** Facts to show, such as the battery. Called a few times a second. */
  details?(): Record<string, string>;
  readonly actions?: readonly DeviceAction[];
  /** `write` sends an output report, its id first, and never throws. `close` stops any timer. */
  controls?(write: (report: Uint8Array) => void, clock: Clock): DeviceControls & { close?(): void };
}

export interface HidDriver {
  /** Whether this driver wants the interface. Drivers are asked in order, the generic one last. */
  matches(identity: HidIdentity): boolean;
  /** A fresh codec for each time the device is opened. */
  create(identity: HidIdentity): HidCodec;
}
