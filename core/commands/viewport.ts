import { onOff, optional } from '../syntax/args.ts';
import { command } from '../syntax/spec.ts';

export const viewportCommands = {
  ShowMotionPaths: command('Shows the motion paths of the selected items. Alone, it toggles.', optional(onOff)),
  ShowHandles: command('Shows the handles that move, rotate and scale an item. Alone, it toggles.', optional(onOff)),
  Refresh: command('Sends the stage to the windows again. They follow every change without it.'),
  RefreshNow: command('The same as Refresh.'),
  Redraw: command('The same as Refresh.'),
};
