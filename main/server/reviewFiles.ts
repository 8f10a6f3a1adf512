import { constants } from 'node:fs';
import { lstat, mkdtemp, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { codeOf, UserError } from '../../core/base/errors.ts';
import { framePath, MAX_REVIEW_BYTES, rangeProblem } from '../../core/protocol/review.ts';

export class FilesExist extends UserError {}

export interface ReviewPlan {
  path: string;
  first: number;
  last: number;
  replace: boolean;
}

function isSequence({ path }: ReviewPlan): boolean {
  return /\.png$/i.test(path);
}

function targetsOf(plan: ReviewPlan): string[] {
  const { path, first, last } = plan;
  return isSequence(plan) ? Array.from({ length: last - first + 1 }, (_, n) => framePath(path, first + n)) : [path];
}

async function checkTargets(plan: ReviewPlan): Promise<void> {
  const existing = [];
  for (const path of targetsOf(plan)) {
    const info = await lstat(path).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
    });
    if (info?.isDirectory()) throw new UserError(`Cannot write ${path}: it is a folder.`);
    if (info) existing.push(basename(path));
  }
  if (plan.replace || existing.length === 0) return;
  const others = existing.length - 1;
  throw new FilesExist(`${existing[0]} ${others > 0 ? `and ${others} more exist` : 'exists'} already.`);
}

/** One review copy. It grows in a hidden folder beside its place, and is moved there once it is complete. */
export class ReviewFiles {
  readonly plan: ReviewPlan;
  readonly #folder: string;
  readonly #written = new Set<string>();
  #bytes = 0;

  private constructor(plan: ReviewPlan, folder: string) {
    this.plan = plan;
    this.#folder = folder;
  }

  static async begin(plan: ReviewPlan): Promise<ReviewFiles> {
    const { path, first, last } = plan;
    if (!isAbsolute(path)) throw new UserError('Give the full path of a folder.');
    if (!/\.(mp4|webm|png)$/i.test(path)) throw new UserError("A review copy's name ends in .mp4, .webm or .png.");
    const problem = rangeProblem(first, last);
    if (problem) throw new UserError(problem);
    await checkTargets(plan);
    return new ReviewFiles(plan, await mkdtemp(join(dirname(path), '.backlot-review-')));
  }

  /** `at` is a frame of a sequence, or an offset in a video. */
  async write(at: number, bytes: Uint8Array): Promise<void> {
    const { path, first, last } = this.plan;
    const sequence = isSequence(this.plan);
    if (!Number.isInteger(at) || at < (sequence ? first : 0) || at > (sequence ? last : this.#bytes))
      throw new UserError(`${at} is outside the review copy.`);
    if ((this.#bytes += bytes.length) > MAX_REVIEW_BYTES)
      throw new UserError(`A review copy holds at most ${MAX_REVIEW_BYTES / 2 ** 30} GB.`);
    const target = sequence ? framePath(path, at) : path;
    const file = await open(this.#staged(target), sequence ? 'w' : constants.O_WRONLY | constants.O_CREAT);
    try {
      for (let done = 0; done < bytes.length;)
        done += (await file.write(bytes, done, bytes.length - done, (sequence ? 0 : at) + done)).bytesWritten;
      await file.sync();
    } finally {
      await file.close();
    }
    this.#written.add(target);
  }

  async finish(): Promise<void> {
    const targets = targetsOf(this.plan);
    const missing = targets.find((target) => !this.#written.has(target));
    if (missing) throw new UserError(`${basename(missing)} never arrived.`);
    await checkTargets(this.plan);
    for (const target of targets) await rename(this.#staged(target), target);
  }

  discard(): Promise<void> {
    return rm(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  #staged(target: string): string {
    return join(this.#folder, basename(target));
  }
}
