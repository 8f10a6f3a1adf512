import { readHidRecording, recordedCodec, type RecordedDevice } from '../hid/recording.ts';
import type { ManagerHost, PacketSink } from '../kit/driver.ts';
import type { Playback } from './playback.ts';

const REPLAYING = { level: 'ok', status: 'replaying' } as const;
const DETAILS_SECONDS = 0.25;

/** A packet's sender is the number of its device in the recording. */
export function hidPlayback(text: string, path: string): Playback {
  const { devices, reports } = readHidRecording(text, path);
  // The clocks of a recording's devices can disagree, and time must not run backwards.
  let latest = 0;
  return {
    packets: reports.map(({ device, seconds, bytes }) => ({
      seconds: (latest = Math.max(latest, seconds)),
      bytes: Buffer.from(bytes),
      sender: String(device.number),
    })),
    open(host) {
      const sinks = new Map(devices.map((device) => [String(device.number), openDevice(host, device)]));
      return {
        receive: (bytes, arrival, sender) => sinks.get(sender)?.receive(bytes, arrival, sender),
        restart: () => sinks.forEach((sink) => sink.restart?.()),
        close: () => sinks.forEach((sink) => sink.close()),
      };
    },
  };
}

function openDevice(host: ManagerHost, device: RecordedDevice): PacketSink {
  let codec = recordedCodec(device);
  const port = host.addDevice({ key: `hid${device.number}`, name: codec.name, tracks: codec.tracks });
  port.setHealth(REPLAYING);
  const showDetails = (): void => port.setDetails(codec.details?.() ?? {});
  const stopShowing = host.clock.every(DETAILS_SECONDS, showDetails);
  return {
    receive(bytes, arrival) {
      const { lost = 0 } = codec;
      host.count('received');
      if (codec.decode(bytes, port.values, arrival)) port.publish(arrival);
      port.countLost((codec.lost ?? 0) - lost);
    },
    restart() {
      codec = recordedCodec(device);
      port.values.fill(0);
      port.release();
    },
    close() {
      stopShowing();
      showDetails();
    },
  };
}
