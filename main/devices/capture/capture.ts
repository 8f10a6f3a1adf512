import type { WriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import { messageOf, UserError } from '../../../core/base/errors.ts';
import type { Dispose } from '../../../core/base/signal.ts';
import type { CaptureResult } from '../../../core/commands/capture.ts';
import type { Notice } from '../../../core/protocol/messages.ts';
import { fileError, isSameFile } from '../../base/files.ts';
import type { Device } from '../hub/device.ts';
import { MAX_CAPTURE_BYTES, packetLine } from '../kit/captureFormat.ts';
import type { Traffic } from '../kit/driver.ts';

/** What may wait for the disk. Beyond it the capture ends, since one with a hole would mislead. */
const MAX_BACKLOG_BYTES = 16 * 2 ** 20;

type Notify = (level: Notice['level'], text: string) => void;

const captures = new Map<Device, Capture>();

/** Returns the file's path, which is given the capture's extension if it lacks it. */
export async function startCapture(device: Device, typedPath: string, notify: Notify): Promise<string> {
  const { traffic } = device.declaration;
  if (!traffic) throw new UserError(`${device.name} has no raw traffic to capture.`);
  const suffix = `.${traffic.extension}`;
  const path = resolve(typedPath.toLowerCase().endsWith(suffix) ? typedPath : typedPath + suffix);
  for (const [other, capture] of captures) {
    if (other === device || capture.path === path || isSameFile(capture.path, path)) {
      throw new UserError(`${other.name} is already being captured to ${capture.path}.`);
    }
  }
  await new Capture(device, traffic, path, notify).opened;
  return path;
}

export function stopCapture(device: Device): Promise<CaptureResult> {
  const capture = captures.get(device);
  if (!capture) throw new UserError(`${device.name} is not being captured.`);
  return capture.stop();
}

/** One file being written. It never makes the device wait for the disk. */
class Capture {
  readonly path: string;
  readonly opened: Promise<WriteStream>;
  readonly #device: Device;
  readonly #notify: Notify;
  readonly #subscriptions: Dispose[] = [];
  #stopped: Promise<CaptureResult> | undefined;
  #origin: number | undefined;
  #sender: string | undefined;
  #packets = 0;
  #size = 0;

  constructor(device: Device, traffic: Traffic, path: string, notify: Notify) {
    this.path = path;
    this.#device = device;
    this.#notify = notify;
    captures.set(device, this);
    this.#subscriptions.push(device.closed.on(() => this.#interrupt('the device was closed')));
    this.opened = this.#open(traffic);
  }

  stop(): Promise<CaptureResult> {
    return (this.#stopped ??= this.#finish());
  }

  async #open(traffic: Traffic): Promise<WriteStream> {
    const file = await open(this.path, 'w').catch((error: unknown) => {
      this.#detach();
      throw fileError('write', this.path, error);
    });
    const stream = file.createWriteStream();
    stream.on('error', (error) => this.#interrupt(messageOf(error)));
    this.#write(stream, traffic.header().join('\n'));
    if (this.#stopped) return stream;
    this.#device.capturing = this.path;
    this.#subscriptions.push(
      traffic.packets.on(({ bytes, arrival, sender }) => {
        if (sender !== this.#sender && !this.#write(stream, `S: ${(this.#sender = sender)}`)) return;
        if (this.#write(stream, packetLine(arrival - (this.#origin ??= arrival), bytes))) this.#packets++;
      }),
    );
    return stream;
  }

  #write(stream: WriteStream, line: string): boolean {
    this.#size += Buffer.byteLength(line) + 1;
    if (this.#size > MAX_CAPTURE_BYTES) this.#interrupt(`it reached the limit of ${MAX_CAPTURE_BYTES / 2 ** 20} MB`);
    else if (stream.writableLength > MAX_BACKLOG_BYTES) this.#interrupt('the disk cannot keep up');
    else {
      stream.write(`${line}\n`);
      return true;
    }
    return false;
  }

  #interrupt(reason: string): void {
    if (this.#stopped) return;
    this.stop().then(
      () => this.#notify('warning', `The capture to ${this.path} has ended: ${reason}.`),
      (error: unknown) => this.#notify('error', messageOf(error)),
    );
  }

  async #finish(): Promise<CaptureResult> {
    this.#detach();
    const stream = await this.opened;
    await finished(stream.end()).catch((error: unknown) => {
      throw fileError('write', this.path, error);
    });
    return { path: this.path, packets: this.#packets };
  }

  #detach(): void {
    for (const dispose of this.#subscriptions) dispose();
    if (captures.get(this.#device) !== this) return;
    captures.delete(this.#device);
    this.#device.capturing = null;
  }
}
