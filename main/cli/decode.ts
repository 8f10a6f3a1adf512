import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf } from '../../core/base/errors.ts';
import { namedTrackValues, trackLayout } from '../../core/devices/tracks.ts';
import { parseDescriptor } from '../../native/hid/descriptor.ts';
import { readFields } from '../../native/hid/fields.ts';
import { formatUsage } from '../../native/hid/usages.ts';
import { readText } from '../base/files.ts';
import {
  MAX_RECORDING_BYTES,
  readHidRecording,
  recordedCodec,
  type HidRecording,
  type RecordedDevice,
  type RecordedReport,
} from '../devices/hid/recording.ts';

function decoderFor(device: RecordedDevice): (report: RecordedReport) => object {
  const descriptor = parseDescriptor(device.identity.descriptor ?? new Uint8Array());
  if (descriptor.problem) console.error(`The descriptor was read in part: ${descriptor.problem}.`);
  const codec = recordedCodec(device);
  const values = new Float64Array(trackLayout(codec.tracks).length);
  return ({ bytes, seconds }) => {
    codec.decode(bytes, values, seconds);
    const fields = readFields(descriptor, bytes).map(({ usage, value }) => ({ usage: formatUsage(usage), value }));
    return { fields, tracks: namedTrackValues(codec.tracks, values) };
  };
}

/** A line of JSON for each report. It has a `device` number only if the recording holds several. */
export function* decodedLines({ devices, reports }: HidRecording): Generator<string> {
  const decoders = new Map(devices.map((device) => [device, decoderFor(device)]));
  for (const report of reports) {
    const device = devices.length > 1 ? report.device.number : undefined;
    yield `${JSON.stringify({ ...decoders.get(report.device)?.(report), device })}\n`;
  }
}

export async function decode(path: string): Promise<void> {
  const recording = readHidRecording(await readText(path, MAX_RECORDING_BYTES), path);
  await pipeline(Readable.from(decodedLines(recording)), process.stdout, { end: false }).catch((error: unknown) => {
    // A reader such as `head` may stop early.
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}
