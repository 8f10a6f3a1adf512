/**
 * hid-recorder's text format. What it has no line for travels in comments, which other readers skip: `# F:` is a
 * feature report, and `# U:` the top-level usages of a device that gave no descriptor.
 */
import { stripVTControlCharacters } from 'node:util';
import { UserError } from '../../../core/base/errors.ts';
import { MAX_DESCRIPTOR_BYTES, MAX_REPORT_BYTES, topLevelUsages } from '../../../native/hid/descriptor.ts';
import { formatUsage } from '../../../native/hid/usages.ts';
import type { HidCodec, HidIdentity } from '../kit/hidCodec.ts';
import { createCodec } from './drivers.ts';

export const MAX_RECORDING_BYTES = 256 * 2 ** 20;
const MAX_DEVICES = 64;
const USB_BUS = 3;

export interface RecordedDevice {
  /** As on its `D:` line, else 0. */
  number: number;
  identity: HidIdentity;
  features: Uint8Array[];
}

export interface RecordedReport {
  device: RecordedDevice;
  seconds: number;
  bytes: Uint8Array;
}

export interface HidRecording {
  /** At least one. */
  devices: RecordedDevice[];
  /** Of all devices, in the file's order. */
  reports: RecordedReport[];
}

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
const counted = (bytes: Uint8Array): string => [bytes.length, ...Array.from(bytes, (byte) => hex(byte, 2))].join(' ');

export function hidRecordingHeader({ descriptor, usages, name, vendorId, productId }: HidIdentity): string[] {
  return [
    descriptor ? `R: ${counted(descriptor)}` : `# U: ${usages.map(formatUsage).join(' ')}`,
    `N: ${name.replace(/\s/g, ' ')}`,
    `I: ${USB_BUS} ${hex(vendorId, 4)} ${hex(productId, 4)}`,
  ];
}

export function hidEventLine(seconds: number, report: Uint8Array): string {
  return `E: ${Math.max(0, seconds).toFixed(6).padStart(13, '0')} ${counted(report)}`;
}

export function hidFeatureLine(report: Uint8Array): string {
  return `# F: ${counted(report)}`;
}

function refuse(cause: string): never {
  throw new UserError(cause);
}

function readCounted([length = '', ...words]: string[], limit: number): Uint8Array {
  if (!/^\d+$/.test(length)) refuse('the length is missing or is not a whole number');
  if (Number(length) > limit) refuse(`the length is over the limit of ${limit} bytes`);
  const wrong = words.find((word) => !/^(0x)?[\da-f]{1,2}$/i.test(word));
  if (wrong !== undefined) refuse(`${JSON.stringify(wrong.slice(0, 20))} is not a byte in hexadecimal`);
  if (words.length !== Number(length)) refuse(`the length is given as ${Number(length)} but is ${words.length}`);
  return new Uint8Array(words.map((word) => parseInt(word, 16)));
}

class Reader {
  readonly devices = new Map<number, RecordedDevice>();
  readonly reports: RecordedReport[] = [];
  #number = 0;

  /** Recordings in circulation have prose between their lines, so that is skipped unless it looks like data. */
  take(line: string): void {
    if (/^[RIE]\s+[\d.]+\s+[\da-f]+\s/i.test(line)) refuse(`a colon is missing after ${line[0]}`);
    const match = /^([DRNIE]|#\s*F(?=:\s*\d+\s+[\da-f]{2}\b)|#\s*U(?=:\s*\w{4}:))\s*:(.*)$/is.exec(line);
    if (!match) return;
    const kind = match[1].slice(-1).toUpperCase();
    const data = match[2].split('#', 1)[0].trim();
    const words = data.split(/\s+/, MAX_DESCRIPTOR_BYTES + 2);
    if (kind === 'D') this.#number = /^\d{1,9}$/.test(data) ? Number(data) : refuse('D: needs a device number');
    else if (kind === 'N') this.#device.identity.name = match[2].trim();
    else if (kind === 'R') this.#takeDescriptor(words);
    else if (kind === 'I') this.#takeIds(words);
    else if (kind === 'E') this.#takeReport(words);
    else if (kind === 'F') this.#device.features.push(readCounted(words, MAX_REPORT_BYTES));
    else this.#device.identity.usages = words.map((word) => parseInt(word.replace(':', ''), 16) >>> 0);
  }

  get #device(): RecordedDevice {
    const number = this.#number;
    const known = this.devices.get(number);
    if (known) return known;
    if (this.devices.size === MAX_DEVICES) refuse(`there are more than the limit of ${MAX_DEVICES} devices`);
    const device = { number, identity: { vendorId: 0, productId: 0, name: '', usages: [] }, features: [] };
    this.devices.set(number, device);
    return device;
  }

  #takeDescriptor(words: string[]): void {
    const { identity } = this.#device;
    const descriptor = readCounted(words, MAX_DESCRIPTOR_BYTES);
    if (identity.descriptor && Buffer.compare(identity.descriptor, descriptor) !== 0) {
      refuse('a second descriptor needs a D: line with a new device number before it');
    }
    if (descriptor.length > 0) Object.assign(identity, { descriptor, usages: topLevelUsages(descriptor) });
  }

  #takeIds(words: string[]): void {
    if (words.length !== 3 || !words.every((word) => /^(0x)?[\da-f]{1,8}$/i.test(word))) {
      refuse('I: needs a bus, a vendor and a product in hexadecimal');
    }
    const [, vendorId, productId] = words.map((word) => parseInt(word, 16) & 0xffff);
    Object.assign(this.#device.identity, { vendorId, productId });
  }

  #takeReport([time, ...words]: string[]): void {
    if (!/^\d{1,12}([.,]\d*)?$/.test(time)) refuse('E: needs a time in seconds');
    const bytes = readCounted(words, MAX_REPORT_BYTES);
    this.reports.push({ device: this.#device, seconds: Number(time.replace(',', '.')), bytes });
  }
}

/** `source` names the file in errors. */
export function readHidRecording(text: string, source = 'The recording'): HidRecording {
  const reader = new Reader();
  text.split(/\r\n?|\n/).forEach((line, index) => {
    try {
      // Text copied from a terminal may carry its colour codes.
      reader.take(stripVTControlCharacters(line).trim());
    } catch (error) {
      throw error instanceof UserError ? new UserError(`${source}, line ${index + 1}: ${error.message}.`) : error;
    }
  });
  if (reader.devices.size === 0) throw new UserError(`${source} is not a hid-recorder file: it has no R: or E: line.`);
  return { devices: [...reader.devices.values()], reports: reader.reports };
}

/** A fresh codec that has been given the recorded feature reports. */
export function recordedCodec({ identity, features }: RecordedDevice): HidCodec {
  const codec = createCodec(identity);
  for (const feature of features) codec.takeFeature?.(feature);
  return codec;
}
