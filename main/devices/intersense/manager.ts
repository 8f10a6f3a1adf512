import { udpKind } from '../udp/listener.ts';
import { checkOption, OPTIONS } from './options.ts';
import { InterSenseReceiver } from './receiver.ts';
import { DEFAULT_PORT } from './record.ts';

export const intersenseKind = udpKind({
  kind: 'intersense',
  label: 'InterSense',
  defaultPort: DEFAULT_PORT,
  help: 'A tracker broadcasts, which needs 0.0.0.0.',
  options: OPTIONS,
  checkOption,
  createReceiver: (host) => new InterSenseReceiver(host),
});
