import { resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { UserError } from '../../core/base/errors.ts';
import { Signal, type Dispose } from '../../core/base/signal.ts';
import type { Project, Take } from '../../core/project/project.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import { followedBy, type ChunkSource } from '../../core/take/chunkSource.ts';
import type { Clock } from '../../core/time/clock.ts';
import { emptyBatch, joinBatches, readAsset, wholeProject, type Batch } from './batch.ts';
import { ChunkTable } from './chunkTable.ts';
import { copyProject, CopyStalled, salvage } from './copy.ts';
import { FORMAT_VERSION, formatOf } from './migrations.ts';
import { buildFile, openForReading } from './projectFile.ts';
import { lockProject } from './projectLock.ts';
import { RecentChunks } from './recentChunks.ts';
import { SaveQueue } from './saveQueue.ts';
import { Writer } from './writer.ts';

interface OpenFile {
  path: string;
  writer: Writer;
  queue: SaveQueue;
  unlock: Dispose;
  db: Database;
  table: ChunkTable;
}

async function detach({ queue, db, writer, unlock }: OpenFile): Promise<void> {
  await queue.stop();
  db.close();
  await writer.close();
  unlock();
}

/** An open project file. Saving never blocks, and what is given can be read at once, on the disk or not. */
export class ProjectStore implements ChunkSource {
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

  /** Why saving fails at present. */
  get alarm(): string | null {
    const { fault } = this.#file.queue;
    if (fault === null) return null;
    return `${this.path} cannot be saved: ${fault}. Your work is held in memory; save it elsewhere.`;
  }

  save(parts: Partial<Batch>): void {
    const batch = { ...emptyBatch(), ...parts };
    this.#sinceCopy &&= joinBatches(this.#sinceCopy, batch);
    this.#file.queue.add(batch);
  }

  /** Resolves when all that was given so far is durable. Rejects while the disk refuses or hangs. */
  async saved(): Promise<void> {
    const file = this.#file;
    await file.queue.settled();
    if (file !== this.#file) return this.saved();
    if (this.alarm) throw new UserError(this.alarm);
  }

  chunksFrom(recording: number, time: number, limit: number): Chunk[] {
    const { table, queue } = this.#file;
    const indexed = table.chunksFrom(recording, time, limit);
    const saved = followedBy(indexed, (after) => this.#recent.after(recording, after), time, limit);
    return followedBy(saved, () => queue.unsaved.chunks.filter((chunk) => chunk.recording === recording), time, limit);
  }

  asset(id: string): Uint8Array | undefined {
    const { queue, db } = this.#file;
    return queue.unsaved.assets.find((asset) => asset.id === id)?.data ?? readAsset(db, id);
  }

  /** Writes a copy, with whatever the disk has refused so far. Gives the takes whose samples could not all be read. */
  async copyTo(path: string, project: Project): Promise<Take[]> {
    const { path: from, db, queue } = this.#file;
    const state = { ...queue.unsaved, changes: wholeProject(project) };
    let lacking: Take[] = [];
    await buildFile(path, async (to) => {
      try {
        await copyProject({ from, to, state }, { giveUpOnStall: queue.hanging });
      } catch (error) {
        // A read from a disk that hangs would stop the engine. If it is the new file that cannot be written, this
        // fails too and says so.
        const source = error instanceof CopyStalled ? undefined : db;
        lacking = await salvage(source, to, project, { ...state, chunks: this.#recent.all().concat(state.chunks) });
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
    this.#file.queue.writeSoon();
    await this.#file.queue.settled();
  }

  /** The file is closed whether or not all could be saved. A disk that hangs is waited for. */
  async close(): Promise<void> {
    await this.flush();
    await this.#file.queue.idle();
    await detach(this.#file);
  }

  #attach(path: string, writer: Writer, unlock: Dispose): OpenFile {
    const db = openForReading(path);
    const table = new ChunkTable(db, (detail) => this.damageFound.emit(detail));
    const queue = new SaveQueue(writer, this.#clock);
    queue.stored.on(({ chunks }) => queue === this.#file.queue && this.#recent.add(chunks));
    queue.troubled.on(() => this.alarmChanged.emit());
    return { path, writer, queue, unlock, db, table };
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
    this.#file.queue.add(this.#sinceCopy ?? emptyBatch());
    this.#sinceCopy = undefined;
    this.alarmChanged.emit();
    this.moved.emit();
    // The new file has everything, so the old one is left to close whenever its disk lets it.
    const closed = detach(old).catch(() => {});
    await old.queue.settled();
    if (!old.queue.hanging) await closed;
    return lacking;
  }
}
