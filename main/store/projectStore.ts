import { resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf, UserError } from '../../core/errors.ts';
import type { Project } from '../../core/project/project.ts';
import { Signal, type Dispose } from '../../core/signal.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/takeReader.ts';
import type { Clock } from '../../core/time/clock.ts';
import { batchWriter, emptyBatch, isEmpty, joinBatches, readAsset, type Batch } from './batch.ts';
import { ChunkTable } from './chunkTable.ts';
import { buildFile, closing, openForReading } from './projectFile.ts';
import { lockProject } from './projectLock.ts';
import { Writer } from './writer.ts';

const RETRY_SECONDS = 1;

/**
 * An open project file. Saving never blocks: what is given waits in a queue that drops nothing, goes to the writer
 * thread a transaction at a time, and stays readable until it is on the disk.
 */
export class ProjectStore implements ChunkSource {
  readonly path: string;
  /** Why saving fails at present. The store keeps everything and tries again every second. */
  alarm: string | null = null;
  readonly alarmChanged = new Signal();
  readonly damageFound = new Signal<string>();
  readonly #clock: Clock;
  readonly #writer: Writer;
  readonly #unlock: Dispose;
  readonly #db: Database;
  readonly #table: ChunkTable;
  #queued = emptyBatch();
  #inFlight = emptyBatch();
  /** The write that will take what is queued, and the one before it. Neither rejects. */
  #nextWrite: Promise<void> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();
  #cancelRetry: Dispose | undefined;

  private constructor(path: string, clock: Clock, writer: Writer, unlock: Dispose) {
    this.path = path;
    this.#clock = clock;
    this.#writer = writer;
    this.#unlock = unlock;
    this.#db = openForReading(path);
    this.#table = new ChunkTable(this.#db, (detail) => this.damageFound.emit(detail));
  }

  static async open(file: string, clock: Clock): Promise<{ store: ProjectStore; project: Project }> {
    const path = resolve(file);
    openForReading(path).close();
    const unlock = lockProject(path);
    try {
      const { writer, project } = await Writer.open(path);
      return { store: new ProjectStore(path, clock, writer, unlock), project };
    } catch (error) {
      unlock();
      throw error;
    }
  }

  save(batch: Partial<Batch>): void {
    this.#queued = joinBatches(this.#queued, { ...emptyBatch(), ...batch });
    if (!this.#cancelRetry) this.#scheduleWrite();
  }

  /** Resolves when all that was given so far is durable. Rejects while the disk refuses. */
  async saved(): Promise<void> {
    await this.#lastWrite;
    if (this.alarm) throw new UserError(this.alarm);
  }

  chunksFrom(recording: number, time: number, limit: number): Chunk[] {
    const stored = this.#table.chunksFrom(recording, time, limit);
    const last = stored.at(-1)?.start ?? -Infinity;
    const unsaved = this.#unsaved().chunks.filter((chunk) => chunk.recording === recording && chunk.start > last);
    if (unsaved.length === 0) return stored;
    const chunks = stored.concat(unsaved);
    const first = Math.max(
      0,
      chunks.findLastIndex((chunk) => chunk.start <= time),
    );
    return chunks.slice(first, first + limit);
  }

  asset(id: string): Uint8Array | undefined {
    return this.#unsaved().assets.find((asset) => asset.id === id)?.data ?? readAsset(this.#db, id);
  }

  /** Writes a complete copy, with whatever the disk has refused so far. */
  copyTo(path: string): Promise<void> {
    return buildFile(path, async (temporary) => {
      await this.#lastWrite;
      using source = closing(openForReading(this.path));
      await source.backup(temporary);
      using copy = closing(new Sqlite(temporary));
      copy.pragma('journal_mode = DELETE');
      batchWriter(copy)(this.#unsaved());
    });
  }

  /** Tries once more to save. The file is closed either way. */
  async close(): Promise<void> {
    this.#scheduleWrite();
    await this.#lastWrite;
    this.#cancelRetry?.();
    this.#db.close();
    await this.#writer.close();
    this.#unlock();
  }

  #unsaved(): Batch {
    return joinBatches(this.#inFlight, this.#queued);
  }

  #scheduleWrite(): void {
    this.#lastWrite = this.#nextWrite ??= this.#lastWrite.then(() => this.#write());
  }

  async #write(): Promise<void> {
    this.#nextWrite = undefined;
    this.#cancelRetry?.();
    this.#cancelRetry = undefined;
    if (isEmpty(this.#queued)) return;
    [this.#inFlight, this.#queued] = [this.#queued, emptyBatch()];
    let alarm: string | null = null;
    try {
      await this.#writer.write(this.#inFlight);
    } catch (error) {
      alarm = `${this.path} cannot be saved: ${messageOf(error)}. Your work is held in memory; save it elsewhere.`;
      this.#queued = this.#unsaved();
      this.#cancelRetry = this.#clock.after(RETRY_SECONDS, () => this.#scheduleWrite());
    }
    this.#inFlight = emptyBatch();
    if (alarm === this.alarm) return;
    this.alarm = alarm;
    this.alarmChanged.emit();
  }
}
