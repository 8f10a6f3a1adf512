import { MAX_FRAME } from '../project/project.ts';
import { integer, named, number, rest } from '../syntax/args.ts';
import { command } from '../syntax/spec.ts';

const channels = rest(named('channel'));

export const punchCommands = {
  PunchIn: command(
    'Records over a range of the chosen takes, after a pre-roll, into new takes. Name channels, such as Rotation, Position.Y or ZoomFactor, to replace only those.',
    integer('first', -MAX_FRAME, MAX_FRAME),
    integer('last', -MAX_FRAME, MAX_FRAME),
    channels,
  ),
  Overdub: command('Like PunchIn, over the whole timeline.', channels),
  PunchOptions: command(
    "Sets a punch-in's pre-roll, and the blend outside each end of its range, in seconds.",
    number('preRoll', 0, 60),
    number('blend', 0, 10),
  ),
};
