import type { MessagePort } from 'node:worker_threads';
import type { Source } from './source.ts';

/** Places in the flags that a thread shares with the engine. */
export const ANSWERED = 0;
export const STOP = 1;

export interface ThreadData {
  flags: Int32Array;
  answers: MessagePort;
}

export interface Task {
  /** The libraries, then the script. */
  sources: Source[];
  value: unknown;
  args: string[];
  memoryMegabytes: number;
  stackKilobytes: number;
}

export type Outcome = { result: unknown } | { error: string };

/** The thread sleeps after `call` and `cleanUp` until it has an `Outcome`. `cleanUp` gets the reason for a stop. */
export type Report = { call: string } | { cleanUp: true } | { ended: Outcome };
