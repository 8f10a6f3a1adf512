import type { Vec3 } from '../math/scalar.ts';
import { MAX_STRIPS, STRIP_MODES, type Strip } from '../model/strips.ts';
import { MAX_FRAME } from '../project/project.ts';
import { STAND_INS } from '../scene/item.ts';
import { choice, integer, item, named, number, onOff, optional, text } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

/** In the world, in metres. */
export interface Bounds {
  min: Vec3;
  max: Vec3;
  triangles: number;
  area: number;
}

/** Its start, offset and fade are in frames. */
export interface StripInfo extends Omit<Strip, 'start'> {
  number: number;
  frame: number;
}

export interface JointInfo {
  name: string;
  parent: string | null;
  /** In the world, at the playhead. */
  position: Vec3;
}

export const STRIP_SETTINGS = ['clip', 'frame', 'mode', 'speed', 'fade', 'offset'] as const;

const clip = named('clip');
const frame = number('frame', -MAX_FRAME, MAX_FRAME);
const mode = choice('mode', STRIP_MODES);
const strip = integer('number', 1, MAX_STRIPS);

export const modelCommands = {
  GetBounds: returning<Bounds>()(
    'Measures the visible, deformed geometry of an item and its children at the playhead, instances included. With no item, that of the stage.',
    optional(item),
  ),
  AddFigure: returning<string>()(
    'Adds a plain jointed figure that can stand, walk and sit, and selects it.',
    named('name'),
  ),
  ListClips: returning<{ name: string; seconds: number }[]>()("Lists a model's clips.", item),
  PlayClip: command(
    "Makes a clip the model's only one on the timeline, from a frame or else from the first. It plays once unless a mode is given.",
    item,
    clip,
    optional(frame),
    optional(mode),
  ),
  AddStrip: returning<number>()(
    "Puts one of a model's clips on the timeline beside those that are there, and gives its number. It plays until the next begins.",
    item,
    clip,
    frame,
    optional(mode),
    optional(number('fadeFrames', 0, MAX_FRAME)),
  ),
  ListStrips: returning<StripInfo[]>()(
    "Lists a model's clips on the timeline, in order. Fade and offset are in frames.",
    item,
  ),
  SetStrip: returning<number>()(
    'Changes a clip on the timeline, and gives its number, which follows the order. The fade is from the clip before; the offset is how far into the clip it begins.',
    item,
    strip,
    choice('setting', STRIP_SETTINGS),
    text('value'),
  ),
  RemoveStrip: command('Takes a clip off the timeline. With none left, the model is in its rest pose.', item, strip),
  ListJoints: returning<JointInfo[]>()("Lists a model's joints.", item),
  AddJoint: returning<string>()(
    "Gives the name of the item that follows one of a model's joints, made if need be, and selects it. Its motion moves the joint on top of any clip.",
    item,
    named('joint'),
  ),
  StandIn: command(
    'Draws an item and its children as boxes or simplified proxies, or whole again. Review copies always show them whole.',
    choice('kind', ['off', ...STAND_INS]),
    optional(item),
  ),
  WorkLight: command('Lights the stage while it has no lights of its own. Alone, it toggles.', optional(onOff)),
};
