import { named, onOff } from '../syntax/args.ts';
import { command, returning } from '../syntax/spec.ts';

export const timecodeCommands = {
  GetTimecode: returning<{ timecode: string | null; source: string; dropFrame: boolean }>()(
    'Gives the timecode that a take would start with now. It is null while the source is silent.',
  ),
  TimecodeSource: command(
    'Takes timecode from a device that carries it, or from the time of day with "clock".',
    named('source', 'device'),
  ),
  DropFrame: command('Makes time-of-day timecode drop-frame at 29.97 and 59.94.', onOff),
};
