import { messageOf } from '../../core/base/errors.ts';
import type { Project, Take } from '../../core/project/project.ts';
import { originOf, withStep, type PunchStep } from '../../core/project/recipe.ts';
import { TraitChannels } from '../../core/project/traitChannels.ts';
import { hasData } from '../../core/project/traits.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { gapsWithin, type Gap } from '../../core/take/gaps.ts';
import { join, ownMotion, punchedInputs } from '../../core/take/join.ts';
import type { Jobs } from '../base/jobs.ts';
import { atOnce } from '../base/slices.ts';
import { FRESH_TAKE } from './derivedTakes.ts';
import type { ProjectDocument } from './document.ts';
import { withProgress } from './solveTake.ts';
import { newRecordingId, type TakeNumbers } from './takes.ts';

/** Up to this many samples are joined at once. */
const SHORT_SAMPLES = 2000;

/** Timeline seconds. The new performance fades in from `start` to `from`, and out from `to` to `end`. */
export type PunchRange = PunchStep['range'];

export interface JoinOrder {
  source: Take & { recording: number };
  /** The id of the take that holds the new performance alone. */
  patch: string;
  /** Which numbers of the value were performed anew. */
  replaced: boolean[];
  range: PunchRange;
}

interface JoinParts {
  document: ProjectDocument;
  store: ChunkSource & { save(batch: { chunks: Chunk[] }): void };
  numbers: TakeNumbers;
  jobs: Jobs;
  /** What must be over before a performance has its final samples. It never rejects. */
  before(): Promise<void> | undefined;
  warn(text: string): void;
}

/** A join whose samples are stored, and the performance as it then was. */
interface Made {
  order: JoinOrder;
  patch: Take;
  fields: Partial<Take>;
}

/** Joins punch-ins to their sources. A long one is done in slices, while the take as performed stands in for it. */
export class PunchJoins {
  readonly #parts: JoinParts;
  /** By the id of the take as performed, which is joined again if late samples change it. */
  readonly #done = new Map<string, Made & { take: string }>();
  #pending: Promise<void> | undefined;

  constructor(parts: JoinParts) {
    this.#parts = parts;
    parts.document.changed.on((changes) => {
      for (const { part, id } of changes) {
        const done = part === 'takes' ? this.#done.get(id) : undefined;
        const now = done && parts.document.project.takes[id];
        if (now && now.recording !== done.patch.recording) this.#later([done.order]);
      }
    });
  }

  /** Undefined when nothing waits to be joined. It never rejects. */
  get pending(): Promise<void> | undefined {
    return this.#pending;
  }

  /** Call once the takes as performed are closed. */
  readonly add = (orders: JoinOrder[]): void => {
    const { takes } = this.#parts.document.project;
    const samples = orders.reduce((sum, { source, patch }) => sum + source.samples + (takes[patch]?.samples ?? 0), 0);
    if (samples > SHORT_SAMPLES || this.#pending || this.#parts.before()) this.#later(orders);
    else atOnce(this.#joinAll(orders));
  };

  #later(orders: JoinOrder[]): void {
    const pending = Promise.resolve(this.#pending)
      .then(() => this.#parts.before())
      .then(() => this.#parts.jobs.run('Joining the punch-in', (job) => withProgress(this.#joinAll(orders), job)))
      .catch((error: unknown) => this.#giveUp(error))
      .finally(() => pending === this.#pending && (this.#pending = undefined));
    this.#pending = pending;
  }

  *#joinAll(orders: JoinOrder[]): Generator<number, void> {
    const { document } = this.#parts;
    try {
      const all: Made[] = [];
      for (const order of orders) all.push(...(yield* this.#join(order)));
      const { takes } = document.project;
      const made = all.filter(({ patch }) => takes[patch.id]);
      document.amend((draft) => made.forEach((one) => this.#enter(draft, one)));
      const changed = made.filter(({ patch }) => takes[patch.id].recording !== patch.recording);
      if (changed.length > 0) yield* this.#joinAll(changed.map(({ order }) => order));
    } catch (error) {
      this.#giveUp(error);
    }
  }

  #giveUp(error: unknown): void {
    this.#parts.warn(`The punch-in could not be joined, and is kept as it was performed. ${messageOf(error)}`);
  }

  *#join(order: JoinOrder): Generator<number, Made[]> {
    const { document, store } = this.#parts;
    const { takes, traits, items } = document.project;
    const [present, patch] = [takes[order.source.id], takes[order.patch]];
    const source = hasData(present) ? present : order.source;
    const { replaced, range } = order;
    if (!hasData(patch) || patch.end <= range.from) return [];
    if (this.#done.get(patch.id)?.patch.recording === patch.recording) return [];
    const { item: itemId, channel } = traits[patch.trait];
    const item = items[itemId];
    const channels = new TraitChannels(item, channel);
    const touched = punchedInputs(channels, patch.driven, replaced);
    // Stopped early, the blend back into the source ends where the performance did.
    const end = Math.min(range.end, patch.end);
    const to = Math.max(range.from, end - (range.end - range.to));
    const own = ownMotion(
      item,
      channels,
      touched.filter((name) => !source.driven.includes(name)),
    );
    const step: PunchStep = { kind: 'punch', patch: originOf(patch), range: { ...range, to, end }, replaced, own };
    const joined = yield* join({
      ...{ item, channel, step, source: { ...source, from: store }, patch: { ...patch, from: store } },
      recording: newRecordingId(),
      keep: (chunk) => store.save({ chunks: [chunk] }),
    });
    const replacedAll = source.driven.every((name) => touched.includes(name)) && !replaced.includes(false);
    const kept = (spans: Gap[]): Gap[] =>
      replacedAll ? [...gapsWithin(spans, -Infinity, range.from), ...gapsWithin(spans, to, Infinity)] : spans;
    const fields = {
      ...joined,
      recipe: withStep(source, step),
      gaps: gapsWithin([...kept(source.gaps), ...patch.gaps], -Infinity, Infinity),
      filled: kept(source.filled),
      devices: [...new Set([...source.devices, ...patch.devices])],
    };
    return [{ order, patch, fields }];
  }

  #enter(draft: Project, made: Made): void {
    const { order, patch, fields } = made;
    const earlier = this.#done.get(patch.id);
    if (earlier) {
      if (draft.takes[earlier.take]) Object.assign(draft.takes[earlier.take], fields);
      this.#done.set(patch.id, { ...made, take: earlier.take });
      return;
    }
    const { source } = order;
    const chosen = draft.traits[patch.trait].take;
    draft.takes[patch.id].note = `As performed over take ${source.number}`;
    const { id } = this.#parts.numbers.add(draft, patch.trait, patch.date, {
      ...{ ...source, ...fields, ...FRESH_TAKE, pass: patch.pass, inputs: null, rating: 0 },
      note: `Take ${source.number} with take ${patch.number} punched in`,
    });
    // Another take may have been chosen or begun meanwhile.
    if (chosen !== patch.id) draft.traits[patch.trait].take = chosen;
    this.#done.set(patch.id, { ...made, take: id });
  }
}
