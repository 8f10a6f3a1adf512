import { passChoice, passOf } from '../../core/project/passes.ts';
import type { Pass, Take, Trait } from '../../core/project/project.ts';
import { TraitChannels } from '../../core/project/traitChannels.ts';
import { chosenTake, hasData } from '../../core/project/traits.ts';
import type { Chunk } from '../../core/take/chunk.ts';
import type { ChunkSource } from '../../core/take/chunkSource.ts';
import { gapsWithin } from '../../core/take/gaps.ts';
import type { Samples } from '../../core/take/samples.ts';
import { splice } from '../../core/take/splice.ts';
import { readRecording, TakeReader } from '../../core/take/takeReader.ts';
import { asRecording, FRESH_TAKE } from './derivedTakes.ts';
import type { ProjectDocument } from './document.ts';
import type { TraitRunner } from './evaluation/traitRunner.ts';
import type { TakeNumbers } from './takes.ts';

/** Timeline seconds. The new performance fades in from `start` to `from`, and out from `to` to `end`. */
export interface PunchRange {
  start: number;
  from: number;
  to: number;
  end: number;
}

interface PunchParts {
  document: ProjectDocument;
  store: ChunkSource & { save(batch: { chunks: Chunk[] }): void };
  numbers: TakeNumbers;
}

interface Punched {
  source: (Take & { recording: number }) | undefined;
  /** Which numbers of the value are performed anew. */
  replaced: boolean[];
  /** The take that holds the new performance alone. */
  patch?: string;
}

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
    const { document, store, numbers } = this.#parts;
    const { project } = document;
    for (const runner of runners) runner.underlay = undefined;
    document.amend((draft) => {
      for (const [id, { source, replaced, patch: patchId }] of this.#traits) {
        const patch = project.takes[patchId ?? ''];
        if (!source || !hasData(patch) || patch.end <= this.range.from) continue;
        const channels = new TraitChannels(project.items[project.traits[id].item], project.traits[id].channel);
        const touched = channels.inputs.filter(({ name, offset, width }) => {
          return patch.driven.includes(name) && replaced.slice(offset, offset + width).includes(true);
        });
        const performed = replaced.map(
          (on, part) => on && touched.some((i) => part >= i.offset && part < i.offset + i.width),
        );
        // Stopped early, the blend back into the source ends where the performance did.
        const end = Math.min(this.range.end, patch.end);
        const to = Math.max(this.range.from, end - (this.range.end - this.range.to));
        const joined = splice({
          ...{ ...this.range, to, end, inputs: channels.inputs, replaced: performed },
          source: this.#asPlayed(
            source,
            channels,
            touched.map(({ name }) => name),
          ),
          patch: readRecording(store, patch.recording, replaced.length),
        });
        const { chunks, fields } = asRecording(joined);
        store.save({ chunks });
        draft.takes[patch.id].note = `As performed over take ${source.number}`;
        const replacedAll =
          source.driven.every((name) => touched.some((input) => input.name === name)) && !replaced.includes(false);
        const kept = replacedAll
          ? [...gapsWithin(source.gaps, -Infinity, this.range.from), ...gapsWithin(source.gaps, to, Infinity)]
          : source.gaps;
        numbers.add(draft, id, patch.date, {
          ...{ ...source, ...fields, ...FRESH_TAKE, pass: patch.pass, inputs: null, rating: 0 },
          note: `Take ${source.number} with take ${patch.number} punched in`,
          driven: [...new Set([...source.driven, ...touched.map(({ name }) => name)])],
          gaps: gapsWithin([...kept, ...patch.gaps], -Infinity, Infinity),
          devices: [...new Set([...source.devices, ...patch.devices])],
        });
      }
    });
  }

  /** An input that the source left to the item, and that is now recorded, takes the item's own values elsewhere. */
  #asPlayed(source: Take & { recording: number }, channels: TraitChannels, touched: string[]): Samples {
    const samples = readRecording(this.#parts.store, source.recording, channels.channels.length);
    const own = channels.maskOf(touched) & ~channels.maskOf(source.driven);
    for (let row = 0; own !== 0 && row < samples.count; row++) {
      channels.readOwn(samples.rows.subarray(row * samples.stride + 1), own, samples.time(row));
    }
    return samples;
  }
}
