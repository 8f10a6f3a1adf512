import type { viewportCommands } from '../../core/commands/viewport.ts';
import type { Handlers } from './context.ts';
import { masterSwitch } from './studio.ts';

export const viewportHandlers: Handlers<typeof viewportCommands> = {
  ShowMotionPaths: (context, setting = 'toggle') => masterSwitch('showMotionPaths')(context, setting),
  ShowHandles: (context, setting = 'toggle') => masterSwitch('showHandles')(context, setting),
};
