import { UserError } from '../../core/base/errors.ts';
import type { cameraCommands, lightCommands, motionCommands } from '../../core/commands/channels.ts';
import { setChannel, setProperty } from '../../core/project/build.ts';
import { addKey, channelsNamed } from '../../core/project/keying.ts';
import { ownValue, type Item } from '../../core/scene/item.ts';
import { MOTION_CHANNELS } from '../../core/scene/itemTypes.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import type { CommandContext, Handlers } from './context.ts';
import { editItem } from './items.ts';

/** With auto-key on, a channel with no keys first gets its old value at the first frame, so that it moves from there. */
function setChannels(context: CommandContext, item: Item, values: [channel: string, value: number][]): void {
  const { time } = context.studio;
  const { scene, switches } = context.project;
  const start = Math.min(time, frameToSeconds(scene.firstFrame, scene.frameRate));
  editItem(context, item, (draft) => {
    for (const [name, value] of values) {
      for (const channel of switches.autoKey ? channelsNamed(item, name) : []) {
        if (!item.envelopes[channel.name]) addKey(draft, channel.name, start, ownValue(item, channel, time));
      }
      setChannel(draft, name, value, time);
    }
  });
}

function ofType(context: CommandContext, name: string | undefined, type: string | undefined): Item {
  const item = context.item(name);
  if (type !== undefined && item.type !== type) throw new UserError(`"${item.name}" is not a ${type}.`);
  return item;
}

type TripleHandler = (context: CommandContext, a: number, b: number, c: number, name: string | undefined) => void;

function triple(group: string, { relative, type }: { relative?: boolean; type?: string } = {}): TripleHandler {
  return (context, a, b, c, name) => {
    const item = ofType(context, name, type);
    const values = channelsNamed(item, group).map((channel, axis): [string, number] => {
      return [channel.name, [a, b, c][axis] + (relative ? ownValue(item, channel, context.studio.time) : 0)];
    });
    setChannels(context, item, values);
  };
}

function single(type: string, channel: string): (context: CommandContext, value: number, name?: string) => void {
  return (context, value, name) => setChannels(context, ofType(context, name, type), [[channel, value]]);
}

function pivot(part: keyof Item['pivot']): TripleHandler {
  return (context, a, b, c, name) => editItem(context, context.item(name), (draft) => (draft.pivot[part] = [a, b, c]));
}

export const motionHandlers: Handlers<typeof motionCommands> = {
  Position: triple('Position'),
  Rotation: triple('Rotation'),
  Scale: triple('Scale'),
  AddPosition: triple('Position', { relative: true }),
  AddRotation: triple('Rotation', { relative: true }),
  AddScale: triple('Scale', { relative: true }),
  PivotPosition: pivot('position'),
  PivotRotation: pivot('rotation'),

  Reset(context, name) {
    const defaults = MOTION_CHANNELS.map((channel): [string, number] => [channel.name, channel.default]);
    setChannels(context, context.item(name), defaults);
  },

  SetChannel: (context, channel, value, name) => setChannels(context, context.item(name), [[channel, value]]),
  SetProperty: (context, property, value, name) =>
    editItem(context, context.item(name), (draft) => setProperty(draft, property, value)),
};

export const cameraHandlers: Handlers<typeof cameraCommands> = {
  CurrentCamera(context, name) {
    const { id } = ofType(context, name, 'camera');
    context.edit((draft) => void (draft.scene.camera = id));
  },

  ZoomFactor: single('camera', 'ZoomFactor'),
  FocalLength: single('camera', 'FocalLength'),
  ApertureHeight: single('camera', 'ApertureHeight'),
  FocalDistance: single('camera', 'FocalDistance'),
  LensFStop: single('camera', 'LensFStop'),

  FrameSize: (context, width, height, name) =>
    editItem(context, ofType(context, name, 'camera'), (draft) => {
      setProperty(draft, 'FrameWidth', String(width));
      setProperty(draft, 'FrameHeight', String(height));
    }),

  PixelAspect: (context, aspect, name) =>
    editItem(context, ofType(context, name, 'camera'), (draft) => setProperty(draft, 'PixelAspect', String(aspect))),
};

export const lightHandlers: Handlers<typeof lightCommands> = {
  LightColor: triple('Color', { type: 'light' }),
  LightIntensity: single('light', 'Intensity'),
  LightConeAngle: single('light', 'ConeAngle'),
  LightEdgeAngle: single('light', 'EdgeAngle'),
};
