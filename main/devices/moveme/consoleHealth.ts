/** What the state of the connection means to the user. */
import type { Health } from '../../../core/devices/info.ts';
import { connectionFailure, retrying } from '../kit/connectionHealth.ts';

export const CONNECTING: Health = { level: 'waiting', status: 'connecting' };
export const AWAITING_DATA: Health = { level: 'waiting', status: 'waiting for data' };
export const STREAMING: Health = { level: 'ok', status: 'connected' };

export const STALLED: Health = {
  level: 'warning',
  status: 'stream stopped',
  advice: 'The console has stopped sending. Close its PS menu if that is open, and check the network.',
};

export const UNREADABLE: Health = {
  level: 'error',
  status: 'connected but the data is unreadable',
  advice: 'Packets arrive, but none is a whole Move.me state of version 1. The counters show why they are dropped.',
};

export function firewalled(udpPort: number): Health {
  return {
    level: 'warning',
    status: 'connected but no data: check the firewall',
    advice: `The console answers over TCP, but nothing reaches UDP port ${udpPort}. The port changes with each connection, so allow incoming UDP for Backlot as a program.`,
  };
}

export const NO_ANSWER = retrying('no answer', 'Check that the console is on, on this network and at this address.');

export function failure(error?: Error): Health {
  return connectionFailure(error, {
    noAnswer: NO_ANSWER,
    refused: 'Start Move.me on the console and check the address shown on its screen.',
    unknownHost: 'Check the name, or use the IP address shown on the console’s screen.',
    closed: 'The console closed the connection: Move.me has quit, or has too many clients.',
  });
}
