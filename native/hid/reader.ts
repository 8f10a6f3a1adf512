import type { HIDAsync } from 'node-hid';
import { messageOf } from '../../core/base/errors.ts';
import { InterfaceLister, type DescriptorSource } from './enumerate.ts';
import type { Channel, FromReader, HidCall, StampedReport, ToReader } from './port.ts';

/** Past this many batches that the engine has not taken, reports wait here. */
export const MAX_BATCHES_IN_FLIGHT = 8192;
/** The most that wait for one device. The oldest go first, so that its last state always arrives. */
export const MAX_BATCH = 1024;

export interface ReaderParts {
  loadAddon(): Promise<Pick<typeof import('node-hid'), 'devicesAsync' | 'HIDAsync'>>;
  descriptorOf: DescriptorSource;
  /** On the engine's time base. */
  now(): number;
}

interface Reading {
  handle: number;
  device: HIDAsync;
  reports: StampedReport[];
  dropped: number;
}

/** Owns node-hid's handles and stamps their reports. It belongs in a thread that does nothing else. */
export class HidReader {
  readonly #channel: Channel<FromReader, ToReader>;
  readonly #parts: ReaderParts;
  readonly #lister: InterfaceLister;
  readonly #readings = new Map<number, Reading>();
  /** Calls and closings under way. */
  readonly #busy = new Set<Promise<unknown>>();
  #inFlight = 0;
  #flushDue = false;

  constructor(channel: Channel<FromReader, ToReader>, parts: ReaderParts) {
    this.#channel = channel;
    this.#parts = parts;
    this.#lister = new InterfaceLister(parts.descriptorOf);
    channel.on('message', (message) => {
      if (message.type === 'call') return this.#track(this.#answer(message.id, message.call));
      this.#inFlight--;
      this.#flushSoon();
    });
  }

  #track(work: Promise<void>): void {
    this.#busy.add(work);
    void work.then(() => this.#busy.delete(work));
  }

  async #answer(id: number, call: HidCall): Promise<void> {
    try {
      this.#channel.postMessage({ type: 'answer', id, result: await this.#perform(call) });
    } catch (error) {
      this.#channel.postMessage({ type: 'answer', id, error: messageOf(error) });
    }
  }

  async #perform(call: HidCall): Promise<unknown> {
    switch (call.type) {
      case 'list':
        return this.#lister.list(await (await this.#parts.loadAddon()).devicesAsync());
      case 'open':
        return this.#open(call.handle, call.path);
      case 'write':
        return this.#device(call.handle).write(Buffer.from(call.report));
      case 'feature':
        return new Uint8Array(await this.#device(call.handle).getFeatureReport(call.id, call.length));
      case 'close':
        return this.#close(call.handle);
      case 'closeAll':
        await Promise.all(this.#busy);
        return Promise.all([...this.#readings.keys()].map((handle) => this.#close(handle)));
    }
  }

  #device(handle: number): HIDAsync {
    const reading = this.#readings.get(handle);
    if (!reading) throw new Error('The device is closed.');
    return reading.device;
  }

  async #open(handle: number, path: string): Promise<void> {
    const addon = await this.#parts.loadAddon();
    // macOS would otherwise take the device from every other program.
    const device = await addon.HIDAsync.open(path, { nonExclusive: true });
    const reading: Reading = { handle, device, reports: [], dropped: 0 };
    this.#readings.set(handle, reading);
    device.on('error', (reason: unknown) => {
      // A failed read is a string. An Error came from a listener, and reading goes on.
      if (typeof reason !== 'string') return;
      this.#send(reading);
      this.#channel.postMessage({ type: 'ended', handle, reason });
      this.#track(this.#close(handle));
    });
    device.on('data', (data: Buffer) =>
      this.#take(reading, { arrival: this.#parts.now(), bytes: new Uint8Array(data) }),
    );
  }

  async #close(handle: number): Promise<void> {
    const reading = this.#readings.get(handle);
    this.#readings.delete(handle);
    // A device that has gone may fail to close, and nothing more can be done for it.
    await reading?.device.close().catch(() => {});
  }

  #take(reading: Reading, report: StampedReport): void {
    if (reading.reports.length >= MAX_BATCH) this.#flush();
    if (reading.reports.push(report) > MAX_BATCH) {
      reading.reports.shift();
      reading.dropped++;
    }
    this.#flushSoon();
  }

  #flushSoon(): void {
    if (this.#flushDue) return;
    this.#flushDue = true;
    setImmediate(() => {
      this.#flushDue = false;
      this.#flush();
    });
  }

  #flush(): void {
    if (this.#inFlight >= MAX_BATCHES_IN_FLIGHT) return;
    for (const reading of this.#readings.values()) this.#send(reading);
  }

  #send(reading: Reading): void {
    const { handle, reports, dropped } = reading;
    if (reports.length === 0) return;
    reading.reports = [];
    reading.dropped = 0;
    this.#inFlight++;
    this.#channel.postMessage({ type: 'reports', handle, reports, dropped });
  }
}
