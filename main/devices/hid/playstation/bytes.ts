import { crc32 } from 'node:zlib';

/** Bluetooth's checksum covers a header byte that is not part of the report. */
export const Crc = { input: crc32(Buffer.of(0xa1)), output: crc32(Buffer.of(0xa2)), feature: crc32(Buffer.of(0xa3)) };

/** Little-endian, like every number here. */
export function unsigned(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let index = size - 1; index >= 0; index--) value = value * 256 + bytes[at + index];
  return value;
}

export function int16(bytes: Uint8Array, at: number): number {
  return (unsigned(bytes, at, 2) << 16) >> 16;
}

/** `length` is the report's own, checksum included: Windows delivers it with padding. */
export function hasValidCrc(report: Uint8Array, length: number, kind: number): boolean {
  return report.length >= length && crc32(report.subarray(0, length - 4), kind) === unsigned(report, length - 4, 4);
}

export function signOutput(report: Buffer): Buffer {
  report.writeUInt32LE(crc32(report.subarray(0, -4), Crc.output), report.length - 4);
  return report;
}
