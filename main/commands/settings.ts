import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../core/base/errors.ts';
import { findNamed } from '../../core/base/names.ts';
import type { settingsCommands } from '../../core/commands/settings.ts';
import type { SettingSpec, SettingValue } from '../../core/protocol/settings.ts';
import { parseSetting, type ListedSection } from '../config/preferences.ts';
import { exportSettings, importSettings } from '../config/transfer.ts';
import type { Handlers } from './context.ts';
import type { Workspace } from './workspace.ts';

type Editable = ListedSection<Record<string, SettingValue>> & { fields: readonly SettingSpec[] };

function editable(workspace: Workspace): Editable[] {
  return workspace.settingsSections.all().filter((section): section is Editable => section.fields !== undefined);
}

function findSection(workspace: Workspace, name: string): Editable {
  return findNamed('settings section', name, editable(workspace), (section) => section.name);
}

function findSetting(section: Editable, name: string): SettingSpec {
  return findNamed('setting', name, section.fields, (spec) => spec.name);
}

function defaultOf(spec: SettingSpec): SettingValue {
  return structuredClone(spec.default) as SettingValue;
}

export const settingsHandlers: Handlers<typeof settingsCommands> = {
  ListSettings: ({ workspace }) =>
    editable(workspace).map((section) => {
      const values = workspace.settings.get(section);
      const fields = section.fields.map((spec) => ({
        spec,
        value: spec.secret ? defaultOf(spec) : values[spec.name],
        changed: !isDeepStrictEqual(values[spec.name], spec.default),
      }));
      return { name: section.name, label: section.label, help: section.help, fields };
    }),

  GetSetting({ workspace }, sectionName, name) {
    const section = findSection(workspace, sectionName);
    const spec = findSetting(section, name);
    if (spec.secret) throw new UserError(`${spec.name} is a secret: it can be set, but not shown.`);
    return workspace.settings.get(section)[spec.name];
  },

  SetSetting({ workspace }, sectionName, name, words) {
    const section = findSection(workspace, sectionName);
    const spec = findSetting(section, name);
    return workspace.settings.update(section, (values) => {
      values[spec.name] = parseSetting(spec, words, values[spec.name]);
    });
  },

  ResetSettings({ workspace }, sectionName, name) {
    const section = findSection(workspace, sectionName);
    const specs = name === undefined ? section.fields : [findSetting(section, name)];
    return workspace.settings.update(section, (values) => {
      for (const spec of specs) values[spec.name] = defaultOf(spec);
    });
  },

  ExportSettings: ({ workspace: { settings, settingsSections } }, path) =>
    exportSettings(settings, settingsSections.all(), resolve(path)),

  ImportSettings: ({ workspace: { settings, settingsSections } }, path) =>
    importSettings(settings, settingsSections.all(), resolve(path)),
};
