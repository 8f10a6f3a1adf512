import { UserError } from '../../core/base/errors.ts';
import type { studioCommands, transportCommands } from '../../core/commands/studio.ts';
import { MAX_FRAME, type Scene, type Switches } from '../../core/project/project.ts';
import { switched, type Switch } from '../../core/syntax/args.ts';
import { frameToSeconds } from '../../core/time/frameRate.ts';
import { isArmed } from '../studio/sourceRule.ts';
import { statusOf } from '../studio/status.ts';
import type { CommandContext, Handlers } from './context.ts';
import { setRateKeepingFrames, setRateKeepingTimes } from './frameRate.ts';

type SwitchName = { [Name in keyof Switches]: Switches[Name] extends boolean ? Name : never }[keyof Switches];

export function masterSwitch(name: SwitchName): (context: CommandContext, setting: Switch) => void {
  return (context, setting) =>
    context.amend(({ switches }) => void (switches[name] = switched(setting, switches[name])));
}

function goToFrame({ studio, project }: CommandContext, frame: number): void {
  studio.seek(frameToSeconds(frame, project.scene.frameRate));
}

/** Moves one end of the range. The other gives way if it must, so that a script can set them in either order. */
function setRange(context: CommandContext, change: (scene: Scene, length: number) => void): void {
  const { firstFrame, lastFrame } = context.project.scene;
  context.edit(({ scene }) => {
    change(scene, lastFrame - firstFrame);
    if (scene.lastFrame > MAX_FRAME * 2 || scene.firstFrame < -MAX_FRAME * 2)
      throw new UserError('That range is too long.');
  });
  const { studio, project } = context;
  if (studio.recording.active) return;
  if (studio.frame < project.scene.firstFrame) goToFrame(context, project.scene.firstFrame);
  if (studio.frame > project.scene.lastFrame) goToFrame(context, project.scene.lastFrame);
}

export const studioHandlers: Handlers<typeof studioCommands> = {
  GetStudio: ({ session }) => statusOf(session),
  StudioActive: masterSwitch('active'),
  Live: masterSwitch('live'),
  StudioLIVE: (context, setting = 'toggle') => masterSwitch('live')(context, setting),
  LiveRate: (context, rate) => context.amend(({ switches }) => void (switches.liveRate = rate)),
  Record: ({ studio }, setting) => studio.setRecord(switched(setting, studio.record)),
  PlayTakes: masterSwitch('playTakes'),
  OneShot: masterSwitch('oneShot'),

  Countdown: (context, seconds) => context.amend(({ switches }) => void (switches.countdown = seconds)),

  RecordSpeed(context, speed) {
    context.studio.refuseWhileRecording('change the speed');
    context.amend(({ switches }) => void (switches.recordSpeed = speed));
    if (context.studio.record && context.studio.playing) context.studio.setRecord(true);
  },

  Slate: (context, scene, shot) => context.edit((draft) => void Object.assign(draft.scene.slate, { scene, shot })),

  RecordTake(context) {
    const { studio, project } = context;
    const stopping = studio.recording.active || studio.countdown.remaining !== null;
    if (!stopping && !Object.values(project.traits).some((trait) => isArmed(project, trait))) {
      throw new UserError('No trait is armed. Add a trait, or turn on its Active and Rec switches in the Studio.');
    }
    studio.pause();
    studio.setRecord(!stopping, true);
    if (stopping) return;
    goToFrame(context, project.scene.firstFrame);
    studio.play();
  },

  ReviewTake(context) {
    const { studio, project } = context;
    studio.setRecord(false);
    context.amend(({ switches }) => void (switches.playTakes = true));
    goToFrame(context, project.scene.firstFrame);
    studio.play();
  },
};

export const transportHandlers: Handlers<typeof transportCommands> = {
  FirstFrame: (context, frame) =>
    setRange(context, (scene, length) => {
      scene.firstFrame = frame;
      if (scene.lastFrame <= frame) scene.lastFrame = frame + length;
    }),

  LastFrame: (context, frame) =>
    setRange(context, (scene, length) => {
      scene.lastFrame = frame;
      if (scene.firstFrame >= frame) scene.firstFrame = frame - length;
    }),

  PreviewFirstFrame: (context, frame) => transportHandlers.FirstFrame(context, frame),
  PreviewLastFrame: (context, frame) => transportHandlers.LastFrame(context, frame),

  FramesPerSecond: setRateKeepingFrames,
  ChangeFrameRate: setRateKeepingTimes,

  GoToFrame: goToFrame,
  NextFrame: (context) => goToFrame(context, context.studio.frame + 1),
  PreviousFrame: (context) => goToFrame(context, context.studio.frame - 1),
  PlayForward: ({ studio }) => studio.play(),
  PlayBackward: ({ studio }) => studio.playBackward(),
  Pause: ({ studio }) => studio.pause(),
  TogglePlay: ({ studio }) => (studio.playing || studio.countdown.remaining !== null ? studio.pause() : studio.play()),
  Loop: masterSwitch('loop'),
};
