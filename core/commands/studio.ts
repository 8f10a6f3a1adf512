import { MAX_FRAME } from '../project/project.ts';
import type { StudioStatus } from '../protocol/messages.ts';
import { integer, named, number, onOff, optional, text } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

const frame = integer('frame', -MAX_FRAME, MAX_FRAME);

export const studioCommands = {
  GetStudio: returning<StudioStatus>()('Gives the frame, the transport and the master switches.'),
  StudioActive: command('Turns all traits on or off. Off, items follow their own keys.', onOff),
  Live: command('LIVE!: the stage follows the devices even while time stands still.', onOff),
  StudioLIVE: command('The same as Live. Alone, it toggles.', optional(onOff)),
  LiveRate: command('Limits redraws a second. Recording keeps every sample regardless.', number('rate', 1, 1000)),
  Record: command('Arms the studio. It records while this is on and the timeline plays.', onOff),
  PlayTakes: command('Lets chosen takes drive their traits.', onOff),
  OneShot: command('Makes Record turn itself off after one pass.', onOff),
  Countdown: command('Sets the seconds between asking to record and the start.', integer('seconds', 0, 60)),
  RecordSpeed: command(
    'Sets how fast the timeline runs while Record is on: 0.5 gives twice the time.',
    number('speed', 0.05, 20),
  ),
  Slate: command('Sets the scene and shot that new takes are slated as.', text('scene'), text('shot')),
  RecordTake: command('Records one pass from the first frame, or stops the one under way.'),
  ReviewTake: command('Plays the chosen takes from the first frame.'),
};

export const transportCommands = {
  FirstFrame: command('Sets where the timeline starts.', frame),
  LastFrame: command('Sets where the timeline ends.', frame),
  PreviewFirstFrame: command('The same as FirstFrame: the timeline has one range.', frame),
  PreviewLastFrame: command('The same as LastFrame.', frame),
  FramesPerSecond: command(
    'Sets the frame rate: 24, 29.97 or 24000/1001. Takes and keys keep their times, and the timeline its frame numbers.',
    named('rate'),
  ),
  ChangeFrameRate: command(
    'Like FramesPerSecond, but the timeline and the playhead keep their times too, to the nearest frame.',
    named('rate'),
  ),
  GoToFrame: command('Moves the playhead.', number('frame', -MAX_FRAME, MAX_FRAME)),
  NextFrame: command('Steps one frame on.'),
  PreviousFrame: command('Steps one frame back.'),
  PlayForward: command('Plays the timeline. From the last frame it starts over.'),
  PlayBackward: command('Plays the timeline backward. Nothing is recorded.'),
  Pause: command('Stops the timeline, and with it any recording.'),
  TogglePlay: command('Plays, or pauses if playing.'),
  Loop: command('Makes the timeline start over at its end. Each recorded pass is a new take.', onOff),
};
