import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { TARGET } from '../../core/graph/graph.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import { traitsReadBy } from '../../core/project/dependencies.ts';
import type { Take, Trait } from '../../core/project/project.ts';
import { traitName } from '../../core/project/traits.ts';
import type { JobContext, Jobs } from '../base/jobs.ts';
import type { Notices } from '../base/notices.ts';
import { allChunks } from '../store/chunkPages.ts';
import type { ProjectStore } from '../store/projectStore.ts';
import type { ProjectDocument } from './document.ts';
import { readInputs, type Segment } from './evaluation/inputFormat.ts';
import { Replay, type TraitLog } from './evaluation/replay.ts';
import type { Performed } from './lateness.ts';
import { REHEARSAL_SECONDS } from './rehearsal.ts';
import { solveTake, storedInputs, withProgress, type TakeSource } from './solveTake.ts';
import type { Studio } from './studio.ts';

/** The user hears of holds from this length on. Shorter ones are ordinary jitter. */
const NOTED_SECONDS = 0.1;

export interface MendingParts {
  nodeTypes: NodeTypes;
  jobs: Jobs;
  notices: Pick<Notices, 'notify'>;
}

interface OpenProject extends TakeSource {
  readonly document: ProjectDocument;
  readonly store: ProjectStore;
  readonly studio: Studio;
}

/**
 * Makes a finished take again when samples came late for it, from its raw tracks in their true order. Until that is
 * done, and if it cannot be, the take stays as it was seen live, with its gaps marked.
 */
export class Mending {
  readonly #open: OpenProject;
  readonly #parts: MendingParts;
  readonly #waiting = new Set<Performed>();
  #working: Promise<void> | undefined;

  constructor(open: OpenProject, parts: MendingParts) {
    this.#open = open;
    this.#parts = parts;
    open.studio.lateness.found.on((performed) => {
      this.#waiting.add(performed);
      this.#working ??= this.#workThrough();
    });
  }

  /** Undefined when no take waits to be mended. It never rejects. */
  get pending(): Promise<void> | undefined {
    return this.#working;
  }

  async #workThrough(): Promise<void> {
    const { jobs, notices } = this.#parts;
    // The rest of a burst, and the other takes of the pass, come first.
    await nextTurn();
    let longest = 0;
    await jobs.run('Putting late samples in their places', async ({ signal, progress }) => {
      let done = 0;
      for (const performed of this.#waiting) {
        this.#waiting.delete(performed);
        const share = (part: number): void => progress((done + part) / (done + 1 + this.#waiting.size));
        const held = await this.#mend(performed, { signal, progress: share }).catch((error: unknown) =>
          this.#giveUp(performed, error),
        );
        longest = Math.max(longest, held);
        done++;
      }
    });
    this.#working = this.#waiting.size > 0 ? this.#workThrough() : undefined;
    if (longest >= NOTED_SECONDS)
      notices.notify(
        'info',
        `Samples came up to ${longest.toFixed(1)} s late. The take has them at their true times, so it differs from what was seen live.`,
      );
    await this.#working;
  }

  /** Gives the longest hold that it made good. */
  async #mend(performed: Performed, job: JobContext): Promise<number> {
    const { document, store, studio } = this.#open;
    const { nodeTypes } = this.#parts;
    const source = document.project.takes[performed.take] as Take | undefined;
    if (!source) return 0;
    job.signal.throwIfAborted();
    // Reading from a disk that hangs would stop the engine before its work was rescued.
    if (store.alarm) throw new UserError('The project cannot be saved at present.');
    const { from, to, start } = performed;
    const spans = studio.lateness.holdsOf(performed);
    const earliest = studio.lateness.earliestOf(performed);
    const logs = await this.#logsFor(performed, earliest, job.signal);
    const first = Math.min(...logs.map(({ segments }) => segments[0].setup.clock));
    const surroundings = studio.surroundings.since(first);
    const replay = new Replay({ project: document.project, nodeTypes, store, logs, surroundings, from, to });
    const half = (done: number): JobContext => ({ ...job, progress: (part) => job.progress(done + part / 2) });
    const segments = await withProgress(replay.run(), half(0));

    const { trait, segments: given } = logs[logs.length - 1];
    const span = performed.inputs === undefined ? { from, to, start } : { from, to };
    const inputs = { segments, span, end: source.end };
    const solved = await solveTake(this.#open, nodeTypes, { trait, inputs, source, end: source.end }, half(0.5));
    if (document.project.takes[source.id]?.recording !== source.recording) return 0;

    // A graph with a memory that began in a hold set out from a wrong value, and nothing says what the right one was.
    const blind = given[0].setup.clock > earliest && studio.runners.get(trait.id)?.graph?.timed;
    const unmended = blind ? spans.filter(([begins]) => begins < from) : [];
    const gaps = studio.lateness.gapsOf(performed, solved.end, studio.now, unmended);
    const stored = storedInputs(inputs);
    store.save({ chunks: [...solved.chunks, ...stored.chunks] });
    const { recording, end, samples, driven } = solved;
    const held = Math.max(0, ...spans.map(([begins, ends]) => ends - begins));
    const mended = source.mended || held >= NOTED_SECONDS;
    document.amend(
      (draft) =>
        void Object.assign(draft.takes[source.id], {
          recording,
          end,
          samples,
          driven,
          gaps,
          mended,
          inputs: stored.recording,
        }),
    );
    return held;
  }

  #giveUp(performed: Performed, error: unknown): number {
    const { document, studio } = this.#open;
    const { project } = document;
    const take = project.takes[performed.take] as Take | undefined;
    if (!take) return 0;
    const gaps = studio.lateness.gapsOf(performed, take.end, studio.now);
    document.amend((draft) => void (draft.takes[take.id].gaps = gaps));
    const which = `Take ${take.number} of ${traitName(project, project.traits[take.trait])}`;
    this.#parts.notices.notify(
      'warning',
      `${which} stays as it was seen live, with its late samples marked as gaps. ${messageOf(error)}`,
    );
    return 0;
  }

  /** Those of the running traits that it read, and then its own. */
  async #logsFor(performed: Performed, earliest: number, signal: AbortSignal): Promise<TraitLog[]> {
    const { document, studio } = this.#open;
    const { project } = document;
    const ranLive = new Set(
      studio.surroundings
        .since(earliest)
        .filter(({ clock }, index) => index === 0 || clock < performed.to)
        .flatMap(({ traits }) => traits.filter(({ source }) => source === 'live' || source === 'recording'))
        .map(({ trait }) => trait.id),
    );
    const logs: TraitLog[] = [];
    const reached = new Set<string>();
    const gather = async (trait: Trait): Promise<void> => {
      reached.add(trait.id);
      const own = trait.id === performed.trait ? performed : studio.lateness.beside(performed, trait.id);
      const segments =
        own?.inputs === undefined
          ? this.#rehearsed(trait, performed, earliest)
          : await this.#stored(own, earliest, signal);
      // The graphs that ran then count, and not the one that it has now.
      for (const graph of new Set(segments.map(({ setup }) => setup.graph))) {
        for (const read of traitsReadBy(project, { ...trait, graph }, this.#parts.nodeTypes)) {
          const logged = isWired(read) || studio.rehearsal.extent(read.id, studio.now) !== undefined;
          if (!reached.has(read.id) && ranLive.has(read.id) && logged) await gather(read);
        }
      }
      logs.push({ trait, item: project.items[trait.item], segments, after: own?.after ?? [] });
    };
    await gather(project.traits[performed.trait]);
    return logs;
  }

  async #stored(performed: Performed, earliest: number, signal: AbortSignal): Promise<Segment[]> {
    this.#open.studio.lateness.keepLead(performed, earliest);
    const inputs = readInputs(await allChunks(this.#open.store, performed.inputs as number, signal));
    if (!inputs) throw new UserError('Its raw tracks cannot all be read.');
    return [...(performed.lead ?? []), ...inputs.segments];
  }

  #rehearsed(trait: Trait, { from, to }: Performed, earliest: number): Segment[] {
    const { document, studio } = this.#open;
    // A log that begins later than asked is whole if nothing is old enough to have been forgotten.
    if (!studio.rehearsal.holds(trait.id, earliest > studio.now - REHEARSAL_SECONDS ? to : from))
      throw new UserError(`What went into ${traitName(document.project, trait)} that long ago is no longer held.`);
    return studio.rehearsal.inputs(trait.id, { from: earliest, to: studio.now }).segments;
  }
}

function isWired({ graph }: Trait): boolean {
  return graph.wires.some(({ to }) => to === TARGET);
}
