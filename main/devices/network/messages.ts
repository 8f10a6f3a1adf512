/** What passes between the engine and the thread that holds its sockets. */
import type { Address } from '../kit/address.ts';

export type Opening = { type: 'listen'; address: Address; group: string } | { type: 'connect'; address: Address };

export type Order = { socket: number } & (Opening | { type: 'write'; bytes: Uint8Array } | { type: 'close' });

export type SocketEvent =
  | { type: 'listening'; port: number; groupError?: string }
  | { type: 'count'; counter: string; amount: number }
  /** Every socket's last word. */
  | { type: 'ended'; error?: { message: string; code?: string } };

/** What may wait for the engine, from one socket and from all. */
export const MAX_WAITING = { packets: 32_768, bytes: 16 * 2 ** 20, bytesInAll: 64 * 2 ** 20 };
/** The rest is for events, and for what a stream gave before it was paused. */
export const MAILBOX_BYTES = MAX_WAITING.bytesInAll + 16 * 2 ** 20;
export const OVERFLOW = 'dropped while busy';
