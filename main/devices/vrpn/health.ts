/** What the state of the connection means to the user. */
import type { Health } from '../../../core/devices/info.ts';
import { connectionFailure, retrying } from '../kit/connectionHealth.ts';

export const CONNECTING: Health = { level: 'waiting', status: 'connecting' };
export const CONNECTED: Health = { level: 'ok', status: 'connected' };
export const NO_ANSWER = retrying('no answer', 'Check that the server is on, on this network and at this address.');
export const UNREADABLE = retrying('the data is unreadable', 'What answers is not VRPN version 7. Check the port.');

export function failure(error?: Error): Health {
  return connectionFailure(error, {
    noAnswer: NO_ANSWER,
    refused: 'Turn on VRPN streaming in the tracking software, and check its port.',
    unknownHost: 'Check the name, or use the server’s IP address.',
    closed: 'The server closed the connection.',
  });
}
