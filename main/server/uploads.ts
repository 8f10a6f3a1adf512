import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { MAX_DROP_BYTES, MAX_DROP_FILES } from '../../core/protocol/messages.ts';
import { causeOf } from '../base/files.ts';
import { respond } from '../base/staticFiles.ts';
import { urlOf } from './access.ts';

interface Drop {
  id: string;
  folder: Promise<string>;
  files: number;
  bytes: number;
}

const PLAIN_NAME = /^(?!\.+$)[^/\\:\p{Cc}]{1,255}$/u;

/** Holds the files of the latest drop on a browser window, which has no paths to give, in a temporary folder. */
export class Uploads {
  #drop: Drop | undefined;

  /** Answers with the path of the copy. */
  async receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { searchParams } = urlOf(request);
    const [id, name] = [searchParams.get('drop') ?? '', searchParams.get('name') ?? ''];
    const length = Number(request.headers['content-length']);
    if (!PLAIN_NAME.test(name)) return respond(response, 400, 'An upload needs a plain file name.');
    if (!Number.isInteger(length)) return respond(response, 411, 'An upload needs a Content-Length.');
    const last = this.#drop;
    const drop = last?.id === id ? last : { id, folder: mkdtemp(join(tmpdir(), 'backlot-drop-')), files: 0, bytes: 0 };
    this.#drop = drop;
    if (drop !== last) await remove(last);
    if (++drop.files > MAX_DROP_FILES || (drop.bytes += length) > MAX_DROP_BYTES)
      return respond(response, 413, `A drop holds at most ${MAX_DROP_FILES} files and ${MAX_DROP_BYTES / 2 ** 20} MB.`);
    try {
      // Referenced files are looked for up to two folders above, which must not be the shared temporary folder.
      const folder = join(await drop.folder, 'dropped', 'files');
      await mkdir(folder, { recursive: true });
      await pipeline(request, createWriteStream(join(folder, name)));
      respond(response, 200, join(folder, name));
    } catch (error) {
      respond(response, 500, `Cannot copy ${name}: ${causeOf(error)}.`);
    }
  }

  close(): Promise<void> {
    return remove(this.#drop);
  }
}

async function remove(drop: Drop | undefined): Promise<void> {
  await drop?.folder.then((folder) => rm(folder, { recursive: true, force: true })).catch(() => {});
}
