import { AXIS_OPTIONS } from '../kit/axes.ts';
import { udpKind } from '../udp/listener.ts';
import { DEFAULT_PORT } from './codec.ts';
import { checkTable, TABLE_OPTIONS } from './lensTables.ts';
import { FreedReceiver } from './receiver.ts';

export const freedKind = udpKind({
  kind: 'freed',
  label: 'FreeD',
  defaultPort: DEFAULT_PORT,
  help: 'Set the tracker to stream D1 to this port.',
  options: [
    ...TABLE_OPTIONS,
    {
      name: 'ShortEncoders',
      label: '16-bit encoders',
      default: false,
      help: 'Ignores the top byte of zoom and focus, which some trackers use for other things.',
    },
    { name: 'Checksum', label: 'Check the checksum', default: true, help: 'Some cameras leave it unfilled.' },
    ...AXIS_OPTIONS,
  ],
  checkOption: checkTable,
  createReceiver: (host) => new FreedReceiver(host),
});
