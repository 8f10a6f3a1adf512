import type { ImportedSettings, SettingsInfo, SettingValue } from '../protocol/settings.ts';
import { named, optional, path, rest, text } from '../syntax/args.ts';
import { allRestricted, command, returning } from '../syntax/spec.ts';

const section = named('section');
const setting = named('setting');

export const settingsCommands = allRestricted({
  ListSettings: returning<SettingsInfo[]>()('Lists the sections of Preferences with their settings and values.'),
  GetSetting: returning<SettingValue>()('Gives the value of a setting.', section, setting),
  SetSetting: command(
    'Changes a setting. A list takes its entries, and a table its keys and values in turn.',
    section,
    setting,
    rest(text('value')),
  ),
  ResetSettings: command('Gives a setting, or all those of a section, the default.', section, optional(setting)),
  ExportSettings: command('Writes the settings to a file, without secrets and recent projects.', path()),
  ImportSettings: returning<ImportedSettings>()(
    'Takes over the settings in a file: all of them or, if one is not valid, none.',
    path(),
  ),
});
