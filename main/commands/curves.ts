import type { curveCommands } from '../../core/commands/curves.ts';
import { UserError } from '../../core/errors.ts';
import { findNamed } from '../../core/names.ts';
import { MAX_FRAME, type Take } from '../../core/project/project.ts';
import { layoutOf } from '../../core/project/traits.ts';
import { fillGaps, moveInTime, moveKey, smooth, trim } from '../../core/take/edit.ts';
import { gapsWithin } from '../../core/take/gaps.ts';
import { recordedChannels } from '../../core/take/recordedChannels.ts';
import type { Motion, Span } from '../../core/take/reshape.ts';
import type { Samples } from '../../core/take/samples.ts';
import { readRecording } from '../../core/take/takeReader.ts';
import { framesPerSecond, frameToSeconds } from '../../core/time/frameRate.ts';
import { timecodeAfter } from '../../core/time/timecode.ts';
import { asRecording, FRESH_TAKE } from '../studio/derivedTakes.ts';
import type { CommandContext, Handlers } from './context.ts';
import { curveQueries } from './curveQueries.ts';
import { recordedTake } from './takes.ts';

/** A trait's chosen take, read for one edit. */
class TakeEdit implements Motion {
  readonly take: Take;
  readonly samples: Samples;
  readonly inputs: Motion['inputs'];
  readonly #context: CommandContext;

  constructor(context: CommandContext, trait: string) {
    const { project, session, studio } = context;
    studio.refuseWhileRecording('edit a take');
    const take = recordedTake(project, trait, undefined);
    const { inputs, channels } = layoutOf(project, project.traits[take.trait]);
    this.#context = context;
    this.take = take;
    this.inputs = inputs;
    this.samples = readRecording(session.store, take.recording, channels.length);
    if (this.samples.count === 0) throw new UserError(`The samples of take ${take.number} cannot be read.`);
  }

  seconds(frames: number): number {
    return frameToSeconds(frames, this.#context.project.scene.frameRate);
  }

  /** The part of a range that the take covers. An end that is left out is the take's own. */
  span(first = -Infinity, last = Infinity): Span {
    const [from, to] = [Math.max(this.seconds(first), this.take.start), Math.min(this.seconds(last), this.take.end)];
    if (from >= to) throw this.#outside('The range must go from one frame to a later one');
    return [from, to];
  }

  moment(frame: number): number {
    const time = this.seconds(frame);
    if (time < this.take.start - 1e-6 || time > this.take.end + 1e-6) throw this.#outside('The frame must be');
    return time;
  }

  /** Which numbers of the value the names of channels or groups pick. No name picks all that were recorded. */
  picked(typed: string[]): boolean[] {
    const channels = recordedChannels(this.#context.project, this.take);
    const namesOf = ({ name }: { name: string }): string[] => [name, name.split('.')[0]];
    const wanted = typed.map((name) => findNamed('recorded channel', name, new Set(channels.flatMap(namesOf)), String));
    const picked = Array<boolean>(this.samples.width).fill(false);
    for (const channel of channels)
      picked[channel.part] = wanted.length === 0 || namesOf(channel).some((name) => wanted.includes(name));
    return picked;
  }

  /** An edited take is replaced while it is unlocked and its source is still there. Any other gets a new take. */
  save(samples: Samples, gaps = this.take.gaps, timecode = this.take.timecode): number {
    const { take } = this;
    const { project, session, studio } = this.#context;
    if (Math.max(-samples.time(0), samples.time(samples.count - 1)) > this.seconds(MAX_FRAME))
      throw new UserError(`That would move the take beyond frame ±${MAX_FRAME}.`);
    const recording = asRecording(samples);
    const fields = { ...recording.fields, gaps, timecode, inputs: null };
    const replace = take.editedFrom !== null && take.editedFrom in project.takes && !take.locked;
    const note = [take.note, `Edited from take ${take.number}`].filter(Boolean).join(' · ');
    const copy = { ...take, ...FRESH_TAKE, ...fields, editedFrom: take.id, note };
    session.store.save({ chunks: recording.chunks });
    return this.#context.edit((draft) => {
      if (replace) return Object.assign(draft.takes[take.id], fields).number;
      return studio.recording.numbers.add(draft, take.trait, take.date, copy).number;
    });
  }

  saveMoved(move: (time: number) => number): number {
    return this.save(
      moveInTime(this, move),
      this.take.gaps.map(([from, to]) => [move(from), move(to)]),
    );
  }

  #outside(rule: string): UserError {
    const fps = framesPerSecond(this.#context.project.scene.frameRate);
    const [first, last] = [this.take.start, this.take.end].map((time) => Number((time * fps).toFixed(2)));
    return new UserError(`${rule} within the take, which runs from ${first} to ${last}.`);
  }
}

const within = (gaps: Span[], [start, end]: Span): Span[] => gapsWithin(gaps, start, end);

export const curveHandlers: Handlers<typeof curveCommands> = {
  ...curveQueries,

  TrimTake(context, trait, first, last) {
    const edit = new TakeEdit(context, trait);
    const span = edit.span(first, last);
    const { gaps, timecode, start } = edit.take;
    return edit.save(trim(edit, span), within(gaps, span), timecode && timecodeAfter(timecode, span[0] - start));
  },

  SlipTake(context, trait, frames) {
    const edit = new TakeEdit(context, trait);
    const seconds = edit.seconds(frames);
    return edit.saveMoved((time) => time + seconds);
  },

  RetimeTake(context, trait, speed) {
    const edit = new TakeEdit(context, trait);
    const { start } = edit.take;
    return edit.saveMoved((time) => start + (time - start) / speed);
  },

  SmoothTake(context, trait, seconds, first, last, channels) {
    const edit = new TakeEdit(context, trait);
    return edit.save(smooth(edit, edit.span(first, last), edit.picked(channels), seconds));
  },

  FillTakeGaps(context, trait, first, last, channels) {
    const edit = new TakeEdit(context, trait);
    const { gaps, number } = edit.take;
    const span = edit.span(first, last);
    const spans = first === undefined ? within(gaps, span) : [span];
    if (spans.length === 0) throw new UserError(`Take ${number} has no marked gaps. Give a range to fill.`);
    const picked = edit.picked(channels);
    const whole = edit.picked([]).every((recorded, part) => recorded === picked[part]);
    const left = whole
      ? [...within(gaps, [edit.take.start, span[0]]), ...within(gaps, [span[1], edit.take.end])]
      : gaps;
    return edit.save(fillGaps(edit, spans, picked), left);
  },

  MoveTakeKey(context, trait, channel, frame, value, falloff = 1, newFrame = frame) {
    const edit = new TakeEdit(context, trait);
    const { part } = findNamed(
      'recorded channel',
      channel,
      recordedChannels(context.project, edit.take),
      ({ name }) => name,
    );
    const [time, newTime] = [edit.moment(frame), edit.moment(newFrame)];
    return edit.save(moveKey(edit, { part, time, newTime, value, falloff: edit.seconds(falloff) }));
  },
};
