/** The contract between the device hub and a driver. A driver is a pure codec plus a thin transport. */
import type { Signal } from '../../../core/base/signal.ts';
import type { DeviceAction, Health, ManagerKindInfo } from '../../../core/devices/info.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import type { PropertyValue } from '../../../core/syntax/properties.ts';
import type { Clock } from '../../../core/time/clock.ts';

export interface ManagerKind extends ManagerKindInfo {
  /** The canonical form of a typed address, so that one source is added once. Throws a `UserError` for a bad one. */
  normaliseAddress(typed: string): string;
  /** Refuses an option's value by throwing a `UserError`. */
  checkOption?(name: string, value: PropertyValue): void;
  /** Rejects when a manager that the user is adding could not work, such as for a port in use. */
  checkAddress?(address: string): Promise<void>;
  /** Returns at once and never throws: trouble goes to `host.setHealth`, and the driver keeps trying. */
  start(host: ManagerHost, address: string, greeting?: Simulator['greeting']): Driver;
  /** The driver without its transport, for playing a capture of this kind. */
  replay?: (host: ManagerHost) => PacketSink;
}

export interface PacketSink {
  /** Never throws. */
  receive(bytes: Buffer, arrival: number, sender: string): void;
  /** The packets start again from the first. */
  restart?(): void;
  close(): void;
}

export interface Driver {
  /** Publishes at once what was stamped in another thread, so that after a stall it applies at its true times. */
  drain?(): void;
  /** Resolves when the first attempt to start is over, however it went. For local work only: the studio waits. */
  readonly ready?: Promise<void>;
  /** Resolves when every socket, timer and handle is closed. The driver calls its host no more. */
  close(): Promise<void>;
}

export interface ManagerHost {
  readonly clock: Clock;
  /** Every option of the kind. A change restarts the driver. */
  readonly options: Readonly<Record<string, PropertyValue>>;
  setHealth(health: Health): void;
  /** Adds to a counter that the Device Manager shows: `received`, `lost`, or the reason for a drop. */
  count(counter: string, amount?: number): void;
  /** Lists a device. Adding a key again replaces the earlier declaration and keeps the user's name and switch. */
  addDevice(declaration: DeviceDeclaration): DevicePort;
}

/** What a device can be told to do. Each throws a `UserError` when it cannot be done now. */
export interface DeviceControls {
  calibrate?(): void;
  /** 0 stops, 255 is full strength. */
  rumble?(strength: number): void;
  /** Each 0 to 1. */
  setColor?(red: number, green: number, blue: number): void;
  setLed?(on: boolean): void;
  /** Makes the way that it points now heading zero. */
  recentre?(): void;
}

/** A device's raw bytes, for capture. */
export interface Traffic {
  /** Of the capture file, without the dot. */
  extension: string;
  /** The lines that start a capture: all that a replay needs besides the packets. */
  header(): string[];
  /** Every packet as it came, before any check. The bytes are valid only during the call. */
  packets: Signal<{ bytes: Uint8Array; arrival: number; sender?: string }>;
}

export interface DeviceDeclaration {
  /** Identifies the device within its manager, the same after a restart. */
  key: string;
  /** The name that it gets when first seen. */
  name: string;
  tracks: readonly TrackSpec[];
  controls?: DeviceControls;
  actions?: readonly DeviceAction[];
  traffic?: Traffic;
  /** It is released whenever it is not in use, so that marks no gap on a take. */
  idles?: boolean;
  /** It sends only what changes, poses included, so silence marks no gap. `idles` implies this. */
  rests?: boolean;
  /** Whether its switch is on when it is first seen. */
  enabledAtFirst?: boolean;
  /** For a driver that holds a handle only while the device is enabled. */
  onSwitch?(enabled: boolean): void;
}

export interface DevicePort {
  /** Every track's components, packed in the order declared. The driver writes here and then publishes. */
  readonly values: Float64Array;
  readonly enabled: boolean;
  /** Delivers `values` as one sample. `arrival` is `clock.now()` when its bytes came; `deviceTime` is in seconds. */
  publish(arrival: number, deviceTime?: number): void;
  /** The device is gone for now: buttons and sprung tracks return to rest, poses hold. */
  release(): void;
  countLost(packets: number): void;
  /** Cheap enough to call for every packet, given constant objects. */
  setHealth(health: Health): void;
  setDetails(details: Record<string, string>): void;
}

/** A stand-in for hardware that speaks the real protocol on loopback. */
export interface SimulatorKind {
  /** The kind of manager that it feeds. */
  kind: string;
  label: string;
  defaultPort: number;
  /** The key of the device that performs. */
  performer: string;
  /** Its protocol cannot travel on loopback, so `backlot simulate` cannot run it. */
  inStudioOnly?: boolean;
  /** The port that it serves or sends to; 0 picks a free one. Rejects with a `UserError` if it cannot serve there. */
  start(options: { clock: Clock; port: number }): Promise<Simulator>;
}

export interface Simulator extends Driver {
  /** What to give `AddManager`. */
  readonly address: string;
  /** Its first packets. A listener is handed them, so that the performer is listed as soon as the manager is. */
  readonly greeting?: readonly Buffer[];
}
