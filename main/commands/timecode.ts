import { sameName } from '../../core/base/names.ts';
import type { timecodeCommands } from '../../core/commands/timecode.ts';
import { switched } from '../../core/syntax/args.ts';
import { timecodeText } from '../../core/time/timecode.ts';
import { timecodeAt, timecodeSection } from '../studio/timecode.ts';
import type { Handlers } from './context.ts';

const CLOCK = 'clock';

export const timecodeHandlers: Handlers<typeof timecodeCommands> = {
  GetTimecode({ workspace, project }) {
    const { device, drop } = workspace.settings.get(timecodeSection);
    const timecode = timecodeAt(workspace, workspace.clock.now(), project.scene.frameRate);
    return { timecode: timecode && timecodeText(timecode), source: device ?? CLOCK, dropFrame: drop };
  },

  TimecodeSource({ workspace: { hub, settings } }, source) {
    const device = sameName(source, CLOCK) ? null : hub.device(source).name;
    return settings.update(timecodeSection, (stored) => void (stored.device = device));
  },

  DropFrame: ({ workspace: { settings } }, setting) =>
    settings.update(timecodeSection, (stored) => void (stored.drop = switched(setting, stored.drop))),
};
