import type { DeviceNeed } from '../presets/devices.ts';
import { device, item, named, optional, path, rest, text, trait } from '../syntax/args.ts';
import { allRestricted, command, returning } from '../syntax/spec.ts';

export interface PresetInfo {
  name: string;
  /** Null for a built-in preset. */
  path: string | null;
  description: string;
  /** The channels that it drives on the item that it is applied to. */
  channels: string[];
  /** The type of item that it was made for. */
  itemType: string;
  character: boolean;
  device: DeviceNeed | null;
  /** Why its file cannot be used. */
  error: string | null;
}

export interface MergeItemInfo {
  name: string;
  type: string;
  parent: string | null;
  traits: number;
  takes: number;
}

const preset = text('preset');
const description = optional(text('description'));

export const presetCommands = allRestricted({
  ListPresets: returning<PresetInfo[]>()(
    'Lists the built-in presets and your own. A broken file comes with its error.',
  ),
  ApplyPreset: returning<string[]>()(
    "Builds a preset's traits and graphs on an item, and returns the traits' names. The preset is a name or a .json file.",
    preset,
    item,
    optional(device),
  ),
  SaveGraphPreset: returning<string>()(
    "Saves a trait's graph under a name in your presets folder, or as a .json file. Returns the path.",
    trait,
    preset,
    description,
  ),
  SaveCharacterPreset: returning<string>()(
    "Saves a character's traits under a name in your presets folder, or as a .json file. Returns the path.",
    named('character'),
    preset,
    description,
  ),
  DeletePreset: command('Deletes a preset from your presets folder. This cannot be undone.', preset),
  OpenExample: returning<string>()(
    "Creates and opens a built-in preset's example project, by default beside the open one. Returns the path.",
    named('name'),
    optional(path()),
  ),
  ListRecentProjects: returning<string[]>()('Lists the projects that were opened lately and still exist.'),
  ListProjectItems: returning<MergeItemInfo[]>()("Lists another project's items, each after its parent.", path()),
  MergeProject: returning<string[]>()(
    "Adds another project's items, or all of them, with their traits and takes. Returns their names here.",
    path(),
    rest(named('item')),
  ),
});
