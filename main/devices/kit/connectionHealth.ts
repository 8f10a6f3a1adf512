/** What a failed TCP connection means to the user, for every driver that connects out and keeps trying. */
import { codeOf, messageOf } from '../../../core/base/errors.ts';
import type { Health } from '../../../core/devices/info.ts';

export function retrying(status: string, advice: string): Health {
  return { level: 'error', status, advice: `${advice} Backlot keeps trying.` };
}

export interface ConnectionAdvice {
  noAnswer: Health;
  refused: string;
  unknownHost: string;
  closed: string;
}

/** With no error, the other side closed the connection. */
export function connectionFailure(error: Error | undefined, advice: ConnectionAdvice): Health {
  switch (error && codeOf(error)) {
    case 'ECONNREFUSED':
      return retrying('connection refused', advice.refused);
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return retrying('unknown host', advice.unknownHost);
    case 'ETIMEDOUT':
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
      return advice.noAnswer;
    case undefined:
    case 'ECONNRESET':
    case 'EPIPE':
      return retrying('disconnected', advice.closed);
    default:
      return retrying('cannot connect', `${messageOf(error)}.`);
  }
}
