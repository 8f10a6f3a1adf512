import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { messageOf, UserError } from '../../core/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { Signal, type Dispose } from '../../core/signal.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/takeReader.ts';
import type { Clock } from '../../core/time/clock.ts';
import { emptyBatch, isEmpty, joinBatches, readAsset, wholeProject, type Batch } from './batch.ts';
import { ChunkTable } from './chunkTable.ts';
import { copyProject, salvage } from './copy.ts';
import { FORMAT_VERSION, formatOf } from './migrations.ts';
import { buildFile, openForReading } from './projectFile.ts';
import { lockProject } from './projectLock.ts';
import { RecentChunks } from './recentChunks.ts';
import { Writer } from './writer.ts';

const RETRY_SECONDS = 1;

interface OpenFile {
  path: string;
  writer: Writer;
  unlock: Dispose;
  db: Database;
  table: ChunkTable;
}

async function detach({ db, writer, unlock }: OpenFile): Promise<void> {
  db.close();
  await writer.close();
  unlock();
}

/**
 * An open project file. Saving never blocks: what is given waits in a queue that drops nothing, goes to the writer
 * thread a transaction at a time, and stays readable until it is on the disk.
 */
export class ProjectStore implements ChunkSource {
  /** Why saving fails at present. The store keeps everything and tries again every second. */
  alarm: string | null = null;
  readonly alarmChanged = new Signal();
  /** It goes on in another file. */
  readonly moved = new Signal();
  readonly damageFound = new Signal<string>();
  readonly #clock: Clock;
  readonly #recent = new RecentChunks();
  #file: OpenFile;
  /** While it moves to another file: all that was given since the copy began. */
  #sinceCopy: Batch | undefined;
  #moving: Promise<unknown> = Promise.resolve();
  #queued = emptyBatch();
  #inFlight = emptyBatch();
  /** The write that will take what is queued, and the one before it. Neither rejects. */
  #nextWrite: Promise<void> | undefined;
  #lastWrite: Promise<void> = Promise.resolve();
  #cancelRetry: Dispose | undefined;

  private constructor(path: string, clock: Clock, writer: Writer, unlock: Dispose) {
    this.#clock = clock;
    this.#file = this.#attach(path, writer, unlock);
  }

  /** `beforeUpgrade` is awaited if the file has an older format, once it is claimed and before anything changes it. */
  static async open(
    file: string,
    clock: Clock,
    beforeUpgrade?: (path: string) => Promise<void>,
  ): Promise<{ store: ProjectStore; project: Project }> {
    const path = resolve(file);
    const db = openForReading(path);
    const older = formatOf(db) < FORMAT_VERSION;
    db.close();
    const unlock = lockProject(path);
    try {
      if (older) await beforeUpgrade?.(path);
      const { writer, project } = await Writer.open(path);
      return { store: new ProjectStore(path, clock, writer, unlock), project };
    } catch (error) {
      unlock();
      throw error;
    }
  }

  get path(): string {
    return this.#file.path;
  }

  save(batch: Partial<Batch>): void {
    this.#queued = joinBatches(this.#queued, { ...emptyBatch(), ...batch });
    this.#sinceCopy &&= joinBatches(this.#sinceCopy, { ...emptyBatch(), ...batch });
    if (!this.#cancelRetry) this.#scheduleWrite();
  }

  /** Resolves when all that was given so far is durable. Rejects while the disk refuses. */
  async saved(): Promise<void> {
    await this.#lastWrite;
    if (this.alarm) throw new UserError(this.alarm);
  }

  chunksFrom(recording: number, time: number, limit: number): Chunk[] {
    const stored = this.#file.table.chunksFrom(recording, time, limit);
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
    return this.#unsaved().assets.find((asset) => asset.id === id)?.data ?? readAsset(this.#file.db, id);
  }

  /** Writes a copy, with whatever the disk has refused so far. Gives the takes whose samples could not all be read. */
  async copyTo(path: string, project: Project): Promise<Take[]> {
    const { path: from, db } = this.#file;
    const state = { ...this.#unsaved(), changes: wholeProject(project) };
    let lacking: Take[] = [];
    await buildFile(path, async (to) => {
      try {
        await copyProject({ from, to, state });
      } catch {
        // If it is the new file that cannot be written, this fails too and says so.
        await rm(to, { force: true });
        lacking = await salvage(db, to, project, { ...state, chunks: this.#recent.all().concat(state.chunks) });
      }
    });
    return lacking;
  }

  /** Goes on in a copy, even in mid-take. Until that is ready the old file is written as before. */
  async moveTo(path: string, project: Project): Promise<Take[]> {
    if (this.#sinceCopy) throw new UserError('The project is already being saved under another name.');
    this.#sinceCopy = emptyBatch();
    const moved = this.#move(path, project);
    this.#moving = moved.catch(() => (this.#sinceCopy = undefined));
    return moved;
  }

  /** Tries once more to save. `alarm` then says whether that failed. */
  async flush(): Promise<void> {
    await this.#moving;
    this.#scheduleWrite();
    await this.#lastWrite;
  }

  /** The file is closed whether or not all could be saved. */
  async close(): Promise<void> {
    await this.flush();
    this.#cancelRetry?.();
    await detach(this.#file);
  }

  #attach(path: string, writer: Writer, unlock: Dispose): OpenFile {
    const db = openForReading(path);
    return { path, writer, unlock, db, table: new ChunkTable(db, (detail) => this.damageFound.emit(detail)) };
  }

  async #move(path: string, project: Project): Promise<Take[]> {
    const lacking = await this.copyTo(path, project);
    const old = this.#file;
    const unlock = lockProject(path);
    let writer: Writer | undefined;
    try {
      writer = await Writer.resume(path);
      this.#file = this.#attach(path, writer, unlock);
    } catch (error) {
      await writer?.close();
      unlock();
      throw error;
    }
    [this.#queued, this.#inFlight, this.#sinceCopy] = [this.#sinceCopy ?? emptyBatch(), emptyBatch(), undefined];
    // A write that hangs on the old disk must not hold up the new one.
    this.#lastWrite = Promise.resolve();
    this.#nextWrite = undefined;
    this.#scheduleWrite();
    this.#setAlarm(null);
    this.moved.emit();
    await detach(old);
    return lacking;
  }

  #unsaved(): Batch {
    return joinBatches(this.#inFlight, this.#queued);
  }

  #scheduleWrite(): void {
    const file = this.#file;
    this.#lastWrite = this.#nextWrite ??= this.#lastWrite.then(() => this.#write(file));
  }

  async #write(file: OpenFile): Promise<void> {
    if (file !== this.#file) return this.#lastWrite;
    this.#nextWrite = undefined;
    this.#cancelRetry?.();
    this.#cancelRetry = undefined;
    if (isEmpty(this.#queued)) return;
    [this.#inFlight, this.#queued] = [this.#queued, emptyBatch()];
    const cause = await file.writer.write(this.#inFlight).then(() => null, messageOf);
    if (file !== this.#file) return this.#lastWrite;
    if (cause === null) {
      this.#recent.add(this.#inFlight.chunks);
    } else {
      this.#queued = this.#unsaved();
      this.#cancelRetry = this.#clock.after(RETRY_SECONDS, () => this.#scheduleWrite());
    }
    this.#inFlight = emptyBatch();
    this.#setAlarm(
      cause === null ? null : `${this.path} cannot be saved: ${cause}. Your work is held in memory; save it elsewhere.`,
    );
  }

  #setAlarm(alarm: string | null): void {
    if (alarm === this.alarm) return;
    this.alarm = alarm;
    this.alarmChanged.emit();
  }
}
