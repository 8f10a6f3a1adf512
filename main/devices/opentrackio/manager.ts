import { AXIS_OPTIONS } from '../kit/axes.ts';
import { MULTICAST_OPTION, udpKind } from '../udp/listener.ts';
import { DEFAULT_PORT } from './packet.ts';
import { OpenTrackIoReceiver } from './receiver.ts';

export const openTrackIoKind = udpKind({
  kind: 'opentrackio',
  label: 'OpenTrackIO',
  defaultPort: DEFAULT_PORT,
  help: 'For multicast, listen on 0.0.0.0 and set the group in the options: 239.135.1.N for source number N.',
  options: [
    MULTICAST_OPTION,
    {
      name: 'Checksum',
      label: 'Check the checksum',
      default: true,
      help: 'Turn this off for a sender older than version 1.0.1, which works it out differently.',
    },
    ...AXIS_OPTIONS,
  ],
  createReceiver: (host) => new OpenTrackIoReceiver(host),
});
