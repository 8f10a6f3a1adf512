import { passChoice, passOf } from '../../core/project/passes.ts';
import type { Pass, Trait } from '../../core/project/project.ts';
import { chosenTake, hasData } from '../../core/project/traits.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { TakeReader } from '../../core/take/takeReader.ts';
import type { ProjectDocument } from './document.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';
import type { JoinOrder, PunchRange } from './punchJoins.ts';

interface PunchParts {
  document: ProjectDocument;
  store: ChunkSource;
  join(orders: JoinOrder[]): void;
}

type Punched = Partial<JoinOrder> & Pick<JoinOrder, 'replaced'>;

/**
 * One pass over part of existing takes. What is performed is recorded as an ordinary take, so it is as safe as any;
 * afterwards a further take joins it to the source, which is never changed.
 */
export class Punch {
  readonly range: PunchRange;
  /** The pass that the result is a version of. */
  readonly over: Pass | undefined;
  #inPreRoll = true;
  readonly #parts: PunchParts;
  readonly #traits = new Map<string, Punched>();

  constructor(parts: PunchParts, range: PunchRange, traits: { trait: Trait; replaced: boolean[] }[]) {
    this.#parts = parts;
    this.range = range;
    for (const { trait, replaced } of traits) {
      const take = chosenTake(parts.document.project, trait);
      this.#traits.set(trait.id, { source: hasData(take) ? take : undefined, replaced });
    }
    const { project } = parts.document;
    const sources = [...this.#traits.values()].flatMap(({ source }) => passOf(project, source) ?? []);
    const { pass, from } = passChoice(project);
    const related = sources.length === 0 || sources.some(({ family }) => family === pass?.family);
    this.over = (related ? pass : undefined) ?? sources.at(0) ?? from.at(-1);
  }

  /** Where the pre-roll ends, and after that where the pass does. */
  get nextBoundary(): number {
    return this.#inPreRoll ? this.range.start : this.range.end;
  }

  /** Says whether it was in the pre-roll. */
  leavePreRoll(): boolean {
    const was = this.#inPreRoll;
    this.#inPreRoll = false;
    return was;
  }

  covers(trait: string): boolean {
    return this.#traits.has(trait);
  }

  records(trait: string): boolean {
    return !this.#inPreRoll && this.#traits.has(trait);
  }

  /** Call when a runner has begun its take. The performer then sees the source in the channels that are kept. */
  adopt(runner: TraitRunner): void {
    const punched = this.#traits.get(runner.trait.id);
    if (!punched?.source || punched.patch) return;
    const { source, replaced } = punched;
    const reader = new TakeReader(this.#parts.store, source, runner.channels.inputs);
    punched.patch = runner.recorder?.take;
    runner.underlay = { reader, driven: runner.channels.maskOf(source.driven), replaced };
  }

  /** Call once the takes are closed. */
  finish(runners: readonly TraitRunner[]): void {
    for (const runner of runners) runner.underlay = undefined;
    this.#parts.join(
      [...this.#traits.values()].flatMap(({ source, replaced, patch }) =>
        source && patch ? [{ source, replaced, patch, range: this.range }] : [],
      ),
    );
  }
}
