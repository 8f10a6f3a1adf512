/** What the state of the connection means to the user. */
import type { Health } from '../../../core/devices/info.ts';
import { codeOf, messageOf } from '../../../core/errors.ts';

export const CONNECTING: Health = { level: 'waiting', status: 'connecting' };
export const CONNECTED: Health = { level: 'ok', status: 'connected' };
export const NO_ANSWER = retrying('no answer', 'Check that the server is on, on this network and at this address.');
export const UNREADABLE = retrying('the data is unreadable', 'What answers is not VRPN version 7. Check the port.');

function retrying(status: string, advice: string): Health {
  return { level: 'error', status, advice: `${advice} Backlot keeps trying.` };
}

export function failure(error?: Error): Health {
  switch (error && codeOf(error)) {
    case 'ECONNREFUSED':
      return retrying('connection refused', 'Turn on VRPN streaming in the tracking software, and check its port.');
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return retrying('unknown host', 'Check the name, or use the server’s IP address.');
    case 'ETIMEDOUT':
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
      return NO_ANSWER;
    case undefined:
    case 'ECONNRESET':
    case 'EPIPE':
      return retrying('disconnected', 'The server closed the connection.');
    default:
      return retrying('cannot connect', `${messageOf(error)}.`);
  }
}
