/** All that the studio needs of the system's HID devices, and the messages that carry it between threads. */

/** One path that can be opened. A physical device may have several. */
export interface HidInterface {
  path: string;
  vendorId: number;
  productId: number;
  name: string;
  /** Often empty. */
  serial: string;
  /** The USB interface number, or -1. */
  number: number;
  /** Of the top-level collections, as page × 0x10000 + usage. */
  usages: number[];
  descriptor?: Uint8Array;
}

export interface HidListener {
  report(bytes: Uint8Array, arrival: number): void;
  /** Reports that were dropped because the listener's thread had stalled. */
  dropped(count: number): void;
  /** Reading failed, usually for an unplug. It follows the last report, and the handle is closed already. */
  ended(reason: string): void;
}

export interface HidHandle {
  write(report: Uint8Array): Promise<void>;
  feature(id: number, length: number): Promise<Uint8Array>;
  /** Never rejects, and may be called again. The listener hears no more. */
  close(): Promise<void>;
}

export interface HidPort {
  /** Rejects when the addon cannot be loaded. */
  list(): Promise<HidInterface[]>;
  open(path: string, listener: HidListener): Promise<HidHandle>;
  /** Hands over at once the reports that are waiting for the event loop. */
  drain(): void;
  /** Closes every handle too. Never rejects. */
  close(): Promise<void>;
}

export type HidCall =
  | { type: 'list' | 'closeAll' }
  | { type: 'open'; handle: number; path: string }
  | { type: 'write'; handle: number; report: Uint8Array }
  | { type: 'feature'; handle: number; id: number; length: number }
  | { type: 'close'; handle: number };

export type ToReader = { type: 'call'; id: number; call: HidCall } | { type: 'taken' };

export interface StampedReport {
  bytes: Uint8Array;
  arrival: number;
}

export type FromReader =
  | { type: 'answer'; id: number; result?: unknown; error?: string }
  | { type: 'reports'; handle: number; reports: StampedReport[]; dropped: number }
  | { type: 'ended'; handle: number; reason: string };

/** One end of a worker or a message channel. */
export interface Channel<Sent, Received> {
  postMessage(message: Sent): void;
  on(event: 'message', listener: (message: Received) => void): unknown;
}
