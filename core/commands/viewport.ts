import { onOff, optional } from './args.ts';
import { command } from './spec.ts';

export const viewportCommands = {
  ShowMotionPaths: command('Shows the motion paths of the selected items. Alone, it toggles.', optional(onOff)),
  ShowHandles: command('Shows the handles that move, rotate and scale an item. Alone, it toggles.', optional(onOff)),
};
