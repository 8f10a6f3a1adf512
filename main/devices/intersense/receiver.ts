import type { Health } from '../../../core/devices/info.ts';
import type { TrackSpec } from '../../../core/devices/tracks.ts';
import type { DevicePort } from '../kit/driver.ts';
import type { ReceiverHost, UdpReceiver } from '../udp/protocol.ts';
import { readMapping, type Mapping } from './options.ts';
import { checksum, Head, Lens, RECORD_SIZE, START, Station, STATION_COUNT, Type } from './record.ts';
import { LENS_TRACKS, readLens, readStation, stationTracks } from './tracks.ts';

const TRACKING: Health = { level: 'ok', status: 'tracking' };
const LOST: Health = {
  blind: true,
  level: 'warning',
  status: 'tracking lost',
  advice: 'The last pose holds; buttons still work. With firmware before 4.13, turn off “Hold the pose at quality 0”.',
};

/**
 * A station becomes a device when first heard. Its lens is another, so that a lens record never repeats an old pose
 * at a new time. Sequence numbers go unused: it is not known whether they count per station.
 */
export class InterSenseReceiver implements UdpReceiver {
  readonly #host: ReceiverHost;
  readonly #mapping: Mapping;
  readonly #stationTracks: TrackSpec[];
  readonly #stations: (DevicePort | undefined)[] = [];
  readonly #lenses: (DevicePort | undefined)[] = [];

  constructor(host: ReceiverHost) {
    this.#host = host;
    this.#mapping = readMapping(host.options);
    this.#stationTracks = stationTracks(this.#mapping);
  }

  receive(bytes: Buffer, arrival: number): boolean {
    let understood = false;
    for (let at = 0; at < bytes.length; at += RECORD_SIZE) {
      const record = bytes.subarray(at, at + RECORD_SIZE);
      const fault = faultOf(record);
      if (fault) this.#host.count(fault);
      else if (record[Head.type] === Type.station) this.#readStation(record, arrival);
      else this.#readLens(record, arrival);
      understood ||= !fault;
    }
    return understood;
  }

  #readStation(record: Buffer, arrival: number): void {
    const number = record[Station.number];
    const port = (this.#stations[number] ??= this.#host.addDevice({
      key: `station${number}`,
      name: `InterSense${number}`,
      tracks: this.#stationTracks,
    }));
    if (!port) return;
    port.setHealth(readStation(port.values, record, this.#mapping) ? TRACKING : LOST);
    const time = record.readFloatLE(Station.time);
    port.publish(arrival, time > 0 && time < Infinity ? time : undefined);
  }

  #readLens(record: Buffer, arrival: number): void {
    const number = record[Lens.number];
    const port = (this.#lenses[number] ??= this.#host.addDevice({
      key: `lens${number}`,
      name: `InterSense${number} Lens`,
      tracks: LENS_TRACKS,
    }));
    if (!port) return;
    readLens(port.values, record);
    port.publish(arrival);
  }
}

/** The counter that a record is dropped under, if any. */
function faultOf(record: Buffer): string | undefined {
  if (record[Head.start] !== START) return 'foreign';
  if (record.length < RECORD_SIZE) return 'short';
  const type = record[Head.type];
  if (type !== Type.station && type !== Type.lens) return 'unknown type';
  if (record[Head.checksum] !== checksum(record)) return 'bad checksum';
  const number = record[type === Type.station ? Station.number : Lens.number];
  return number >= 1 && number <= STATION_COUNT ? undefined : 'bad station';
}
