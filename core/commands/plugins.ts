import { named, onOff, optional } from '../syntax/args.ts';
import { allRestricted, command, returning } from '../syntax/spec.ts';

export interface PluginInfo {
  /** Its name in the plug-in folder. */
  file: string;
  /** As declared, or the file's while that is unknown. */
  name: string;
  version: string | null;
  /** What became of it when the studio started. */
  status: 'loaded' | 'failed' | 'disabled';
  /** Whether it loads at the next start. */
  enabled: boolean;
  /** Why it did not load, or else the last fault of one of its parts. */
  error: string | null;
  /** Such as `node Snap`. */
  provides: string[];
}

export const pluginCommands = allRestricted({
  ListPlugins: returning<PluginInfo[]>()('Lists the plug-ins, with what each provides or why it did not load.'),
  GetPluginFolder: returning<string>()('Gives the folder that plug-ins are loaded from.'),
  EnablePlugin: command(
    'Sets whether a plug-in, given by its name or its file, loads from the next start on.',
    named('plugin'),
    optional(onOff),
  ),
});
