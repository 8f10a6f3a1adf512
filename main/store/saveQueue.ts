import { messageOf } from '../../core/base/errors.ts';
import { Signal, type Dispose } from '../../core/base/signal.ts';
import type { Clock } from '../../core/time/clock.ts';
import { isHeavy } from '../base/pieces.ts';
import { emptyBatch, isEmpty, joinBatches, splitBatch, type Batch } from './batch.ts';
import { STALL_SECONDS, watchForStall } from './stallWatch.ts';
import type { Writer } from './writer.ts';

const RETRY_SECONDS = 1;
/** Handing a batch over copies it on the engine's thread, so all that a full disk has refused must not go at each try. */
export const TRANSACTION_BYTES = 16 * 2 ** 20;
/** A large batch gets the time that a slow disk would need for it. */
const SLOW_BYTES_PER_SECOND = 10e6;
/** Documents are not measured in bytes. Those of the largest import come to about this. */
const HEAVY_CHANGES_BYTES = 200e6;

function patienceFor({ changes, chunks, assets }: Batch): number {
  const bytes = [...chunks, ...assets].reduce((sum, { data }) => sum + data.length, 0);
  return STALL_SECONDS + (bytes + (isHeavy(changes) ? HEAVY_CHANGES_BYTES : 0)) / SLOW_BYTES_PER_SECOND;
}

/** Hands batches to one file's writer, a transaction at a time. It drops nothing, and tries again every second. */
export class SaveQueue {
  /** Why saving fails at present. */
  fault: string | null = null;
  /** The write under way is long overdue. */
  hanging = false;
  /** Either of the above changed. */
  readonly troubled = new Signal();
  readonly stored = new Signal<Batch>();
  readonly #writer: Writer;
  readonly #clock: Clock;
  #queued = emptyBatch();
  #inFlight = emptyBatch();
  /** The write that will take what is queued, and the one before it. Neither rejects. */
  #nextWrite: Promise<void> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();
  #cancelRetry: Dispose | undefined;
  #stopped = false;

  constructor(writer: Writer, clock: Clock) {
    this.#writer = writer;
    this.#clock = clock;
  }

  get unsaved(): Batch {
    return joinBatches(this.#inFlight, this.#queued);
  }

  add(batch: Batch): void {
    this.#queued = joinBatches(this.#queued, batch);
    if (!this.#cancelRetry) this.writeSoon();
  }

  /** Does not wait for the next retry. */
  writeSoon(): void {
    this.#lastWrite = this.#nextWrite ??= this.#lastWrite.then(() => {
      this.#nextWrite = undefined;
      return this.#write();
    });
  }

  /** Resolves when all that was added so far has been written or refused, however long that takes. */
  idle(): Promise<void> {
    return this.#lastWrite;
  }

  /** As `idle`, but it gives up on a disk that hangs. */
  async settled(): Promise<void> {
    if (this.hanging) return;
    const { promise: hung, resolve } = Promise.withResolvers<undefined>();
    const stopListening = this.troubled.on(() => this.hanging && resolve(undefined));
    await Promise.race([this.#lastWrite, hung]);
    stopListening();
  }

  /** Starts no more writes. Resolves when the one under way has ended. */
  stop(): Promise<void> {
    this.#stopped = true;
    this.#cancelRetry?.();
    return this.#lastWrite;
  }

  async #write(): Promise<void> {
    this.#cancelRetry?.();
    this.#cancelRetry = undefined;
    if (this.#stopped || isEmpty(this.#queued)) return;
    const [batch, rest] = splitBatch(this.#queued, TRANSACTION_BYTES);
    [this.#inFlight, this.#queued] = [batch, rest];
    const stopWatching = watchForStall(patienceFor(batch), () =>
      this.#report(this.fault ?? 'the disk does not answer', true),
    );
    const fault = await this.#writer.write(batch).then(() => null, messageOf);
    stopWatching();
    if (fault === null) this.stored.emit(batch);
    else this.#queued = this.unsaved;
    this.#inFlight = emptyBatch();
    if (fault === null && !isEmpty(rest)) return this.#write();
    if (fault !== null && !this.#stopped) this.#cancelRetry = this.#clock.after(RETRY_SECONDS, () => this.writeSoon());
    this.#report(fault, false);
  }

  #report(fault: string | null, hanging: boolean): void {
    if (fault === this.fault && hanging === this.hanging) return;
    [this.fault, this.hanging] = [fault, hanging];
    this.troubled.emit();
  }
}
