import type { ManagerHost, PacketSink } from '../kit/driver.ts';
import { watchSilence } from '../kit/silence.ts';
import { Receiver } from './receiver.ts';

/** Seconds of silence after which the controllers are released, as they are live. */
const PATIENCE = 1;

export function replayMoveme(host: ManagerHost): PacketSink {
  const receiver = new Receiver(host, () => undefined);
  const silence = watchSilence(host.clock, PATIENCE, () => receiver.release());
  let last = Infinity;
  return {
    receive(bytes, arrival) {
      // The capture does not show reconnections, but a silence comes before each.
      if (arrival - last >= PATIENCE) receiver.expectNewStream();
      if (!receiver.receive(bytes, arrival)) return;
      last = arrival;
      silence.heard();
    },
    restart: () => receiver.expectNewStream(),
    close: silence.stop,
  };
}
