import type { ManagerHost, PacketSink } from '../kit/driver.ts';
import { Receiver } from './receiver.ts';

/** Seconds of silence after which the controllers are released, as they are live. */
const PATIENCE = 1;

export function replayMoveme(host: ManagerHost): PacketSink {
  const receiver = new Receiver(host, () => undefined);
  let last = Infinity;
  return {
    receive(bytes, arrival) {
      // The capture does not show reconnections, but a silence comes before each.
      if (arrival - last >= PATIENCE) receiver.expectNewStream();
      if (receiver.receive(bytes, arrival)) last = arrival;
    },
    restart: () => receiver.expectNewStream(),
    close: host.clock.every(PATIENCE / 4, () => {
      if (host.clock.now() - last >= PATIENCE) receiver.release();
    }),
  };
}
