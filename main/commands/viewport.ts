import type { viewportCommands } from '../../core/commands/viewport.ts';
import type { CommandContext, Handlers } from './context.ts';
import { masterSwitch } from './studio.ts';

const refresh = ({ workspace }: CommandContext): void => workspace.projects.moved.emit();

export const viewportHandlers: Handlers<typeof viewportCommands> = {
  ShowMotionPaths: (context, setting = 'toggle') => masterSwitch('showMotionPaths')(context, setting),
  ShowHandles: (context, setting = 'toggle') => masterSwitch('showHandles')(context, setting),
  Refresh: refresh,
  RefreshNow: refresh,
  Redraw: refresh,
};
