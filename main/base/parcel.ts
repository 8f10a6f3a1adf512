/** Takes a value of any size from one thread to another, without the one long clone that would hold up either. */
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { freeze } from 'immer';
import { isHeavy, joining, piecesOf, type Piece } from './pieces.ts';

/** A light value itself, or a port in which the pieces of a heavy one wait. Post it with `portsOf` as transfers. */
export type Parcel<T> = { whole: T } | { port: MessagePort };

export function portsOf(parcel: Parcel<unknown> | undefined): MessagePort[] {
  return parcel && 'port' in parcel ? [parcel.port] : [];
}

/** Run this and `unpacking` with `inSlices` on the engine's thread, and with `atOnce` on any other. */
export function* packing<T>(value: T): Generator<void, Parcel<T>> {
  if (!isHeavy(value)) return { whole: value };
  const { port1, port2 } = new MessageChannel();
  try {
    for (const piece of piecesOf(value)) yield port1.postMessage(piece);
    return { port: port2 };
  } catch (error) {
    port2.close();
    throw error;
  } finally {
    port1.close();
  }
}

function* waitingIn(port: MessagePort): Generator<Piece> {
  for (let next; (next = receiveMessageOnPort(port));) yield next.message as Piece;
}

/** With `frozen`, the value is frozen as it arrives, so that an edit need not go through it all. */
export function* unpacking<T>(parcel: Parcel<T>, frozen = false): Generator<void, T> {
  if ('whole' in parcel) return frozen ? freeze(parcel.whole, true) : parcel.whole;
  try {
    return (yield* joining(waitingIn(parcel.port), frozen)) as T;
  } finally {
    parcel.port.close();
  }
}
