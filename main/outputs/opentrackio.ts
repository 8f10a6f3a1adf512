import { describeShot, newId } from '../devices/opentrackio/describe.ts';
import { DEFAULT_PORT, encodeSegments, Encoding, MAX_SOURCE } from '../devices/opentrackio/packet.ts';
import { encodePayload } from '../devices/opentrackio/payload.ts';
import type { OutputKind } from './kind.ts';

export const openTrackIoOutput: OutputKind = {
  kind: 'opentrackio',
  label: 'OpenTrackIO',
  defaultPort: DEFAULT_PORT,
  options: [
    { name: 'SourceNumber', label: 'Source number', default: 1, min: 1, max: MAX_SOURCE, whole: true },
    { name: 'Encoding', label: 'Encoding', default: 'JSON', choices: Object.keys(Encoding) },
  ],
  identity: { option: 'SourceNumber', value: (nth) => nth },
  createEncoder(options) {
    const encoding = options.Encoding === 'CBOR' ? Encoding.CBOR : Encoding.JSON;
    const source = { sourceId: newId(), sourceNumber: Number(options.SourceNumber) };
    let samples = 0;
    // The reference receiver drops a first packet numbered 0.
    let packets = 1;
    return (sample) => {
      const shot = describeShot({ ...sample, ...source, label: sample.name, sequence: samples++ });
      const datagrams = encodeSegments(encodePayload(shot, encoding), encoding, packets);
      packets += datagrams.length;
      return datagrams;
    };
  },
};
