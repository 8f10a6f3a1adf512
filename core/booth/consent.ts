/** Which controls of a board from elsewhere may run without being confirmed. What is not listed here may not. */
import { nameKey } from '../base/names.ts';
import { splitCommandLine } from '../syntax/line.ts';
import type { CommandInfo } from '../syntax/spec.ts';
import type { Board } from './board.ts';

const HARMLESS_GROUPS = new Set(['Selection', 'Motion', 'Cameras', 'Lights', 'Studio', 'Transport', 'Viewport']);
const HARMLESS_COMMANDS = new Set([
  ...['NextTake', 'PreviousTake', 'ChooseTake', 'RateTake', 'ChoosePerformance', 'SetTrait', 'SetTraits', 'Recentre'],
  ...['NextPass', 'PreviousPass', 'ChoosePass', 'RatePass'],
  ...['AutoKey', 'CreateKey', 'NextKey', 'PreviousKey', 'ItemVisibility', 'StepLens', 'Undo', 'Redo', 'Wait'],
  ...['Rumble', 'RecentreDevice', 'SetDeviceLed', 'SetDeviceColor'],
]);

/** Marks the controls that need confirming, whatever the file said, and returns how many. */
export function disarmBoard({ controls }: Board, commands: readonly CommandInfo[]): number {
  const harmless = new Set(
    commands
      .filter(({ name, group }) => HARMLESS_GROUPS.has(group) || HARMLESS_COMMANDS.has(name))
      .filter(({ args }) => args.every(({ kind }) => kind !== 'path'))
      .map(({ name }) => nameKey(name)),
  );
  const isHarmless = (line: string): boolean => {
    try {
      const name = splitCommandLine(line).at(0);
      return name === undefined || harmless.has(nameKey(name));
    } catch {
      return false;
    }
  };
  for (const control of controls) {
    control.unconfirmed = control.script.trim() !== '' || !control.commands.every(isHarmless);
  }
  return controls.filter((control) => control.unconfirmed).length;
}
