import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { UserError } from '../../core/base/errors.ts';
import { MAX_REVIEW_PART_BYTES } from '../../core/protocol/review.ts';
import type { Engine } from '../app/engine.ts';
import { fileError } from '../base/files.ts';
import { respond } from '../base/staticFiles.ts';
import { urlOf } from './access.ts';
import { FilesExist, ReviewFiles } from './reviewFiles.ts';

/** Answers `REVIEW_ROUTE`. One copy is under way at a time: a new one discards what a lost window left unfinished. */
export class Reviews {
  readonly #engine: Engine;
  #current: { id: string; files: ReviewFiles } | undefined;
  /** Steps run in turn, so that a cancel never races a write. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  async receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const length = Number(request.headers['content-length']);
    if (!Number.isInteger(length)) return respond(response, 411, 'An upload needs a Content-Length.');
    if (length > MAX_REVIEW_PART_BYTES)
      return respond(response, 413, `A part of a review copy holds at most ${MAX_REVIEW_PART_BYTES / 2 ** 20} MB.`);
    const query = urlOf(request).searchParams;
    const body = await buffer(request);
    const path = query.get('path') ?? this.#current?.files.plan.path ?? '';
    try {
      respond(response, 200, await this.#inTurn(() => this.#step(query, body)));
    } catch (error) {
      respond(response, error instanceof FilesExist ? 409 : 400, fileError('write', path, error).message);
    }
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#discard());
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue
      .then(work)
      .finally(() => this.#engine.workspace.links.rendering(this.#current !== undefined));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #step(query: URLSearchParams, body: Uint8Array): Promise<string> {
    const step = query.get('step');
    const number = (name: string): number => Number(query.get(name) || NaN);
    if (step === 'begin') {
      this.#engine.workspace.session.studio.refuseWhileRecording('render a review copy');
      const files = await ReviewFiles.begin({
        path: query.get('path') ?? '',
        first: number('first'),
        last: number('last'),
        replace: query.get('replace') === 'true',
      });
      await this.#discard();
      this.#current = { id: randomUUID(), files };
      return this.#current.id;
    }
    const files = this.#current?.id === query.get('id') ? this.#current.files : undefined;
    if (step === 'cancel') {
      if (files) await this.#discard();
    } else if (!files) throw new UserError('This review copy has ended, or another was started.');
    else if (step === 'write') await files.write(number('at'), body);
    else if (step === 'finish') await files.finish().finally(() => this.#discard());
    else throw new UserError('A step is begin, write, finish or cancel.');
    return '';
  }

  async #discard(): Promise<void> {
    const files = this.#current?.files;
    this.#current = undefined;
    await files?.discard().catch((err: unknown) => this.#engine.workspace.log.warn({ err }, 'Cannot clean up'));
  }
}
