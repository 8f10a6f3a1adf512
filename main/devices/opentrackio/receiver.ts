import { poseMapper } from '../kit/axes.ts';
import type { ReceiverHost, UdpReceiver } from '../udp/protocol.ts';
import { decodeSegment, MAX_SOURCE } from './packet.ts';
import { decodePayload } from './payload.ts';
import { Reassembly } from './reassembly.ts';
import { sampleSchema } from './sample.ts';
import { Source, TRACKS } from './source.ts';

/** Each source number becomes a device when first heard. */
export class OpenTrackIoReceiver implements UdpReceiver {
  readonly #host: ReceiverHost;
  readonly #reassembly: Reassembly;
  readonly #sources = new Map<number, Source>();

  constructor(host: ReceiverHost) {
    this.#host = host;
    this.#reassembly = new Reassembly((counter) => host.count(counter));
  }

  receive(bytes: Buffer, arrival: number, sender: string): boolean {
    const segment = decodeSegment(bytes, this.#host.options.Checksum !== false);
    if (typeof segment === 'string') return this.#drop(segment);
    const payload = this.#reassembly.add(segment, sender, arrival);
    if (!payload) return true;
    const sample = sampleSchema.safeParse(decodePayload(payload, segment.encoding)).data;
    if (!sample) return this.#drop('malformed');
    if (sample.sourceNumber < 1 || sample.sourceNumber > MAX_SOURCE) return this.#drop('bad source number');
    const fault = this.#source(sample.sourceNumber)?.read(sample, arrival);
    if (fault) this.#host.count(fault);
    return true;
  }

  restart(): void {
    this.#reassembly.clear();
    for (const source of this.#sources.values()) source.restart();
  }

  #source(number: number): Source | undefined {
    if (!this.#sources.has(number)) {
      const port = this.#host.addDevice({ key: `source${number}`, name: `OpenTrackIO${number}`, tracks: TRACKS });
      if (port) this.#sources.set(number, new Source(port, poseMapper(this.#host.options)));
    }
    return this.#sources.get(number);
  }

  #drop(counter: string): false {
    this.#host.count(counter);
    return false;
  }
}
