import { UserError } from '../../core/base/errors.ts';
import { findNamed } from '../../core/base/names.ts';
import type { modelCommands } from '../../core/commands/models.ts';
import type { ClipInfo } from '../../core/model/rig.ts';
import { MAX_STRIPS, STRIP_MODES, stripSchema, type Strip } from '../../core/model/strips.ts';
import { MAX_FRAME } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import { parseProperty } from '../../core/syntax/properties.ts';
import { framesPerSecond, frameToSeconds } from '../../core/time/frameRate.ts';
import type { CommandContext, Handlers } from './context.ts';
import { editItem } from './items.ts';

type StripCommands = Pick<
  typeof modelCommands,
  'ListClips' | 'PlayClip' | `${'Add' | 'Set' | 'Remove'}Strip` | 'ListStrips'
>;

const RANGES = { frame: [-MAX_FRAME, MAX_FRAME], fade: [0, MAX_FRAME], offset: [0, MAX_FRAME], speed: [-100, 100] };

function clipsOf(item: Item): ClipInfo[] {
  if (item.type !== 'model') throw new UserError(`"${item.name}" is not a model.`);
  return item.rig?.clips ?? [];
}

function clipNamed(item: Item, name: string): string {
  if (clipsOf(item).length === 0) throw new UserError(`"${item.name}" has no clips. LoadClips adds those of a file.`);
  return findNamed(`clip of "${item.name}"`, name, clipsOf(item), (clip) => clip.name).name;
}

function stripAt({ name, strips = [] }: Item, number: number): Strip {
  if (number > strips.length)
    throw new UserError(`"${name}" has ${strips.length} clips on the timeline, not ${number}.`);
  return strips[number - 1];
}

const secondsOf = ({ project }: CommandContext, frames: number): number =>
  frameToSeconds(frames, project.scene.frameRate);

/** Gives the number of the last of them, once they are in order. */
function setStrips(context: CommandContext, item: Item, strips: Strip[]): number {
  if (strips.length > MAX_STRIPS) throw new UserError(`A model has at most ${MAX_STRIPS} clips on the timeline.`);
  const ordered = strips.toSorted((a, b) => a.start - b.start);
  editItem(context, item, (draft) => (draft.strips = ordered));
  return ordered.indexOf(strips[strips.length - 1]) + 1;
}

export const stripHandlers: Handlers<StripCommands> = {
  ListClips: (context, name) => clipsOf(context.item(name)).map(({ name, seconds }) => ({ name, seconds })),

  PlayClip(context, name, clip, frame = context.project.scene.firstFrame, mode) {
    const item = context.item(name);
    setStrips(context, item, [
      stripSchema.parse({ clip: clipNamed(item, clip), start: secondsOf(context, frame), mode }),
    ]);
  },

  AddStrip(context, name, clip, frame, mode, fadeFrames = 0) {
    const item = context.item(name);
    const [start, fade] = [secondsOf(context, frame), secondsOf(context, fadeFrames)];
    return setStrips(context, item, [
      ...(item.strips ?? []),
      stripSchema.parse({ clip: clipNamed(item, clip), start, mode, fade }),
    ]);
  },

  ListStrips(context, name) {
    const frames = (seconds: number): number =>
      Number((seconds * framesPerSecond(context.project.scene.frameRate)).toFixed(4));
    return (context.item(name).strips ?? []).map(({ clip, start, mode, speed, fade, offset }, index) => {
      return { number: index + 1, clip, frame: frames(start), mode, speed, fade: frames(fade), offset: frames(offset) };
    });
  },

  SetStrip(context, name, number, setting, typed) {
    const item = context.item(name);
    const strip = { ...stripAt(item, number) };
    if (setting === 'clip') strip.clip = clipNamed(item, typed);
    else if (setting === 'mode') strip.mode = findNamed('mode', typed, STRIP_MODES, String);
    else {
      const [min, max] = RANGES[setting];
      const value = Number(parseProperty({ name: setting, label: setting, default: 0, min, max }, typed));
      if (setting === 'speed') strip.speed = value;
      else strip[setting === 'frame' ? 'start' : setting] = secondsOf(context, value);
    }
    const strips = item.strips ?? [];
    if (setting === 'frame') return setStrips(context, item, [...strips.toSpliced(number - 1, 1), strip]);
    setStrips(context, item, strips.with(number - 1, strip));
    return number;
  },

  RemoveStrip(context, name, number) {
    const item = context.item(name);
    const gone = stripAt(item, number);
    setStrips(context, item, item.strips?.filter((strip) => strip !== gone) ?? []);
  },
};
