import { UserError } from '../../core/base/errors.ts';
import { findNamed } from '../../core/base/names.ts';
import type { curveCommands } from '../../core/commands/curves.ts';
import { MAX_FRAME, type Take } from '../../core/project/project.ts';
import { withStep } from '../../core/project/recipe.ts';
import { layoutOf } from '../../core/project/traits.ts';
import { movedTime, type CurveEdit, type TimeMove } from '../../core/take/edit.ts';
import { gapsWithin } from '../../core/take/gaps.ts';
import { recordedChannels } from '../../core/take/recordedChannels.ts';
import type { Span } from '../../core/take/reshape.ts';
import { framesPerSecond, frameToSeconds } from '../../core/time/frameRate.ts';
import { timecodeAfter } from '../../core/time/timecode.ts';
import { FRESH_TAKE } from '../studio/derivedTakes.ts';
import type { TakeWork } from '../studio/takeWork.ts';
import type { CommandContext, Handlers } from './context.ts';
import { curveQueries } from './curveQueries.ts';
import { inTurn, workOnTake } from './takeJobs.ts';
import { recordedTake } from './takes.ts';
import { addVersionTake, isKept } from './versions.ts';

type Marks = Partial<Pick<Take, 'gaps' | 'filled' | 'timecode'>>;

/** One edit of a trait's chosen take. */
class TakeEdit {
  readonly take: Take & { recording: number };
  readonly #context: CommandContext;

  constructor(context: CommandContext, trait: string) {
    context.studio.refuseWhileRecording('edit a take');
    this.#context = context;
    this.take = recordedTake(context.project, trait, undefined);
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
    const { project } = this.#context;
    const channels = recordedChannels(project, this.take);
    const namesOf = ({ name }: { name: string }): string[] => [name, name.split('.')[0]];
    const wanted = typed.map((name) => findNamed('recorded channel', name, new Set(channels.flatMap(namesOf)), String));
    const picked = layoutOf(project, project.traits[this.take.trait]).channels.map(() => false);
    for (const channel of channels)
      picked[channel.part] = wanted.length === 0 || namesOf(channel).some((name) => wanted.includes(name));
    return picked;
  }

  apply(order: CurveEdit, marks: Marks = {}): number | Promise<number> {
    return this.#work({ kind: 'edit', order }, marks);
  }

  /** With `marked`, the spans are marked gaps. */
  fill(spans: Span[], picked: boolean[], marked: boolean): number | Promise<number> {
    return this.#work({ kind: marked ? 'fillMarked' : 'edit', order: { kind: 'fill', spans, picked } }, {});
  }

  move(move: TimeMove): number | Promise<number> {
    const moved = (span: Span): Span => [movedTime(move, span[0]), movedTime(move, span[1])];
    const [start, end] = moved([this.take.start, this.take.end]);
    if (Math.max(-start, end) > this.seconds(MAX_FRAME))
      throw new UserError(`That would move the take beyond frame ±${MAX_FRAME}.`);
    return this.apply({ kind: 'move', move }, { gaps: this.take.gaps.map(moved), filled: this.take.filled.map(moved) });
  }

  #work(work: Pick<TakeWork<'edit' | 'fillMarked'>, 'kind' | 'order'>, marks: Marks): number | Promise<number> {
    return workOnTake(this.#context, 'Editing', { ...work, take: this.take }, ({ chunks, fields, step }, take) => {
      this.#context.session.store.save({ chunks });
      const filled = step.kind === 'fill' ? this.#marksAfterFill(step.spans, step.picked) : {};
      return this.#save(take, { ...fields, ...marks, ...filled, inputs: null, recipe: withStep(take, step) });
    });
  }

  /** A gap stays marked as one until all that was recorded is filled there. */
  #marksAfterFill(spans: Span[], picked: boolean[]): Marks {
    const { gaps, filled, start, end } = this.take;
    const whole = this.picked([]).every((recorded, part) => recorded === picked[part]);
    const left = spans.reduce((rest, [from, to]) => [...within(rest, [start, from]), ...within(rest, [to, end])], gaps);
    return { gaps: whole ? left : gaps, filled: within([...filled, ...spans], [start, end]) };
  }

  /** An edited take is replaced while no lock covers it and its source is still there. Any other gets a new take. */
  #save(take: Take, fields: Partial<Take>): number {
    const context = this.#context;
    if (take.editedFrom !== null && take.editedFrom in context.project.takes && !isKept(context.project, take)) {
      return context.edit((draft) => Object.assign(draft.takes[take.id], fields).number);
    }
    const note = [take.note, `Edited from take ${take.number}`].filter(Boolean).join(' · ');
    return addVersionTake(context, take, 'edited', { ...FRESH_TAKE, ...fields, editedFrom: take.id, note }).number;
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

  TrimTake: inTurn((context, trait, first, last) => {
    const edit = new TakeEdit(context, trait);
    const span = edit.span(first, last);
    const { gaps, filled, timecode, start } = edit.take;
    return edit.apply(
      { kind: 'trim', span },
      {
        gaps: within(gaps, span),
        filled: within(filled, span),
        timecode: timecode && timecodeAfter(timecode, span[0] - start),
      },
    );
  }),

  SlipTake: inTurn((context, trait, frames) => {
    const edit = new TakeEdit(context, trait);
    return edit.move({ origin: 0, speed: 1, shift: edit.seconds(frames) });
  }),

  RetimeTake: inTurn((context, trait, speed) => {
    const edit = new TakeEdit(context, trait);
    return edit.move({ origin: edit.take.start, speed, shift: 0 });
  }),

  SmoothTake: inTurn((context, trait, seconds, first, last, channels) => {
    const edit = new TakeEdit(context, trait);
    return edit.apply({ kind: 'smooth', span: edit.span(first, last), picked: edit.picked(channels), seconds });
  }),

  FillTakeGaps: inTurn((context, trait, first, last, channels) => {
    const edit = new TakeEdit(context, trait);
    const { gaps, number } = edit.take;
    const span = edit.span(first, last);
    const spans = first === undefined ? within(gaps, span) : [span];
    if (spans.length === 0 && edit.take.mended) {
      // A program that fills after a bad connection must not fail because the take is whole already.
      context.workspace.notices.notify(
        'info',
        `Take ${number} needs no filling: its late samples are in their places.`,
      );
      return number;
    }
    if (spans.length === 0) throw new UserError(`Take ${number} has no marked gaps. Give a range to fill.`);
    return edit.fill(spans, edit.picked(channels), first === undefined);
  }),

  MoveTakeKey: inTurn((context, trait, channel, frame, value, falloff = 1, newFrame = frame) => {
    const edit = new TakeEdit(context, trait);
    const { part } = findNamed(
      'recorded channel',
      channel,
      recordedChannels(context.project, edit.take),
      ({ name }) => name,
    );
    const [time, newTime] = [edit.moment(frame), edit.moment(newFrame)];
    return edit.apply({ kind: 'key', move: { part, time, newTime, value, falloff: edit.seconds(falloff) } });
  }),
};
