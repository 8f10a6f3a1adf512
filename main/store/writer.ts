import { Worker } from 'node:worker_threads';
import { messageOf, UserError } from '../../core/base/errors.ts';
import type { Project } from '../../core/project/project.ts';
import { packing, portsOf } from '../base/parcel.ts';
import { workerScript } from '../base/paths.ts';
import { inSlices } from '../base/slices.ts';
import type { Batch } from './batch.ts';
import { packChunks } from './packedChunks.ts';
import { UnreadableProject } from './projectFile.ts';
import type { WriterOrder, WriterReply, WriterRequest } from './writer.worker.ts';

/** Every batch is garbage once it is written. With V8's usual limit tens of megabytes of them would pile up. */
const resourceLimits = { maxYoungGenerationSizeMb: 6 };

const MAX_SPARE_BYTES = 8 * 2 ** 20;

/** The engine's end of the writer thread. One request at a time. */
export class Writer {
  readonly #worker: Worker;
  readonly #exited: Promise<void>;
  #waiting: ((reply: WriterReply) => void) | undefined;
  #stopped: string | undefined;
  /** The memory of the last batch's samples. New memory for each would keep the collectors of both threads busy. */
  #spare: ArrayBuffer | undefined;

  private constructor(order: WriterOrder) {
    this.#worker = new Worker(workerScript('writer', import.meta.dirname), { workerData: order, resourceLimits });
    this.#worker.on('message', (reply: WriterReply) => this.#waiting?.(reply));
    this.#worker.on('error', (error) => (this.#stopped = messageOf(error)));
    this.#exited = new Promise((resolve) => {
      this.#worker.once('exit', () => {
        this.#stopped ??= 'the writer has stopped';
        this.#waiting?.({ error: this.#stopped });
        resolve();
      });
    });
  }

  /** Checks, upgrades and recovers the file, and gives what it holds. */
  static async open(path: string): Promise<{ writer: Writer; project: Project }> {
    const { writer, project } = await Writer.#start({ path, resume: false });
    return { writer, project: project as Project };
  }

  /** Goes on in a copy of the project that is running. */
  static async resume(path: string): Promise<Writer> {
    return (await Writer.#start({ path, resume: true })).writer;
  }

  static async #start(order: WriterOrder): Promise<{ writer: Writer; project?: Project }> {
    const writer = new Writer(order);
    try {
      return { writer, project: await writer.#reply() };
    } catch (error) {
      await writer.#worker.terminate();
      throw error;
    }
  }

  /** Resolves once the batch is durable. Rejects with the bare cause. */
  async write(batch: Batch): Promise<void> {
    const rest = await inSlices(packing({ changes: batch.changes, assets: batch.assets }));
    if (this.#stopped) throw new UserError(this.#stopped);
    const chunks = packChunks(batch.chunks, this.#spare);
    this.#spare = undefined;
    const transfers = [chunks.fields.buffer, chunks.bytes.buffer, ...portsOf(rest)];
    this.#worker.postMessage({ rest, chunks } satisfies WriterRequest, transfers);
    await this.#reply();
  }

  close(): Promise<void> {
    this.#worker.postMessage('close' satisfies WriterRequest);
    return this.#exited;
  }

  #reply(): Promise<Project | undefined> {
    return new Promise((resolve, reject) => {
      this.#waiting = (reply) => {
        if ('error' in reply) reject(new (reply.unreadable ? UnreadableProject : UserError)(reply.error));
        else {
          if (reply.spare && reply.spare.byteLength <= MAX_SPARE_BYTES) this.#spare = reply.spare;
          resolve(reply.project);
        }
      };
    });
  }
}
