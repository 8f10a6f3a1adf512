import { udpKind } from '../udp/listener.ts';
import { checkOption, DEFAULT_PORT, OPTIONS } from './options.ts';
import { OscReceiver } from './receiver.ts';

export const oscKind = udpKind({
  kind: 'osc',
  label: 'OSC',
  defaultPort: DEFAULT_PORT,
  help: 'Set the sender to OSC over UDP, to this port.',
  options: OPTIONS,
  checkOption,
  // A fader at rest sends nothing.
  patience: Infinity,
  createReceiver: (host) => new OscReceiver(host),
});
