/** Finds where an export is not simply what was performed. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Differences, FrameSpan, TakeDifference } from '../../../core/export/differences.ts';
import { passOf, passSlate, slateKey } from '../../../core/project/passes.ts';
import type { Pass, Project, Take } from '../../../core/project/project.ts';
import { hasData, layoutOf, movesItem, traitName } from '../../../core/project/traits.ts';
import { decodeChunk } from '../../../core/take/chunk.ts';
import type { ChunkSource } from '../../../core/take/chunkSource.ts';
import { gapsWithin, type Gap } from '../../../core/take/gaps.ts';
import { Samples } from '../../../core/take/samples.ts';
import { slateOf } from '../../../core/take/search.ts';
import { framesPerSecond, frameToSeconds } from '../../../core/time/frameRate.ts';
import type { PlannedFile } from './plan.ts';
import { playedTakes } from './sources.ts';
import { warningsOf, type Finding } from './warnings.ts';

type Recorded = Take & { recording: number };

/** Times this near, in seconds, are the same instant. */
const INSTANT = 1e-7;
const SLICE_MILLISECONDS = 2;

/** The takes of the file's items, and those that move what carries or aims them. */
function takesBehind(project: Project, { items, source }: PlannedFile): Recorded[] {
  const own = new Set(items.map(({ id }) => id));
  const turned = new Set(own);
  const targets = new Set<string>();
  for (const id of turned) {
    const { parent, target } = project.items[id];
    if (target !== null) targets.add(target);
    // Only a target's place counts, so what it aims at itself does not.
    for (const carrier of [parent, target && project.items[target].parent]) if (carrier) turned.add(carrier);
  }
  return playedTakes(project, source.choice)
    .filter(hasData)
    .filter((take) => {
      const trait = project.traits[take.trait];
      return own.has(trait.item) || (movesItem(trait) && (turned.has(trait.item) || targets.has(trait.item)));
    });
}

/** The file's frames that lie strictly between two times, if there are any. */
function framesBetween({ first, step, count, frameRate }: PlannedFile, from: number, to: number): FrameSpan[] {
  const indexAt = (time: number): number => (time * framesPerSecond(frameRate) - first) / step;
  const low = Math.max(0, Math.floor(indexAt(from + INSTANT)) + 1);
  const high = Math.min(count - 1, Math.ceil(indexAt(to - INSTANT)) - 1);
  return low <= high ? [[first + low * step, first + high * step]] : [];
}

/** A span of a take, widened to the samples on either side: all between them is blended from what lies in it. */
function reachOf(chunks: ChunkSource, take: Recorded, width: number, [start, end]: Gap): Gap {
  const neighbour = (time: number, offset: 0 | 1): number | undefined => {
    const samples = new Samples(width);
    for (const { data } of chunks.chunksFrom(take.recording, time, 1 + offset)) decodeChunk(data, samples);
    const index = samples.indexAt(time) + offset;
    return index >= 0 && index < samples.count ? samples.time(index) : undefined;
  };
  return [neighbour(start - INSTANT, 0) ?? start - 2 * INSTANT, neighbour(end + INSTANT, 1) ?? end + 2 * INSTANT];
}

const lengthOf = ({ start, end }: Take): number => end - start;

/** Compares files with their takes. It reads a few samples at each gap, in slices, so the engine's thread may use it. */
export class DifferenceFinder {
  readonly #project: Project;
  readonly #chunks: ChunkSource;
  readonly #takesByTrait: Map<string, Take[]>;
  #sliceStart = performance.now();

  constructor(project: Project, chunks: ChunkSource) {
    this.#project = project;
    this.#chunks = chunks;
    this.#takesByTrait = Map.groupBy(Object.values(project.takes).filter(hasData), ({ trait }) => trait);
  }

  async of(file: PlannedFile): Promise<Differences> {
    const found: Finding[] = [];
    for (const take of takesBehind(this.#project, file)) {
      const difference = await this.#compare(file, take);
      const { cut, padded, gaps, filled, recovered, empty, fuller } = difference;
      const spans = padded.length + gaps.length + filled.length;
      if (cut.before || cut.after || spans > 0 || recovered || empty || fuller) found.push({ difference, take });
    }
    return { differences: found.map(({ difference }) => difference), warnings: warningsOf(found, file) };
  }

  async #compare(file: PlannedFile, take: Recorded): Promise<TakeDifference> {
    const [from, to] = [file.first, file.last].map((frame) => frameToSeconds(frame, file.frameRate));
    const seconds = lengthOf(take);
    const lost = (overhang: number): number => (overhang > INSTANT ? Math.min(overhang, seconds) : 0);
    await this.#giveWay();
    return {
      trait: traitName(this.#project, this.#project.traits[take.trait]),
      number: take.number,
      slate: this.#slateOf(take, file.source.pass),
      seconds,
      cut: { before: lost(from - take.start), after: lost(take.end - to) },
      padded: [...framesBetween(file, -Infinity, take.start), ...framesBetween(file, take.end, Infinity)],
      gaps: await this.#framesOf(file, take, take.gaps),
      filled: await this.#framesOf(file, take, take.filled),
      recovered: take.recovered,
      empty: take.driven.length === 0,
      fuller: this.#fullerThan(take),
    };
  }

  async #framesOf(file: PlannedFile, take: Recorded, marked: readonly Gap[]): Promise<FrameSpan[]> {
    const width = layoutOf(this.#project, this.#project.traits[take.trait]).channels.length;
    const spans: FrameSpan[] = [];
    for (const gap of gapsWithin(marked, take.start, take.end)) {
      for (const span of framesBetween(file, ...reachOf(this.#chunks, take, width, gap))) {
        const last = spans.at(-1);
        if (last && span[0] <= last[1] + file.step) last[1] = span[1];
        else spans.push(span);
      }
      await this.#giveWay();
    }
    return spans;
  }

  /** A take that a version shares with its source goes by the version that is exported. */
  #slateOf(take: Take, exported?: Pass): string {
    const own = passOf(this.#project, take);
    if (!own) return slateOf(take);
    return passSlate(own.family === exported?.family && own.version < exported.version ? exported : own);
  }

  /** The newest take of the shot that is twice as long, or that fills the timeline where this one falls short. */
  #fullerThan(take: Take): TakeDifference['fuller'] {
    const project = this.#project;
    const { firstFrame, lastFrame, frameRate } = project.scene;
    const [start, end] = [firstFrame + 1, lastFrame - 1].map((frame) => frameToSeconds(frame, frameRate));
    const isFull = (each: Take): boolean => each.start < start && each.end > end;
    if (isFull(take)) return null;
    const familyOf = (each: Take): string => passOf(project, each)?.family ?? each.id;
    const shotOf = (each: Take): string => slateKey(passOf(project, each) ?? each);
    const all = (this.#takesByTrait.get(take.trait) ?? []).filter((other) => shotOf(other) === shotOf(take));
    // One that was trimmed on purpose is no stub.
    const performed = Math.max(...all.filter((other) => familyOf(other) === familyOf(take)).map(lengthOf));
    const fuller = all
      .filter((other) => other.driven.length > 0 && lengthOf(other) > (isFull(other) ? 1 : 2) * performed + INSTANT)
      .sort((a, b) => a.number - b.number)
      .at(-1);
    return fuller ? { number: fuller.number, slate: this.#slateOf(fuller), seconds: lengthOf(fuller) } : null;
  }

  async #giveWay(): Promise<void> {
    if (performance.now() - this.#sliceStart < SLICE_MILLISECONDS) return;
    await nextTurn();
    this.#sliceStart = performance.now();
  }
}
