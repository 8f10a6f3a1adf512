import { Registry } from '../../core/base/registry.ts';
import { generalSection } from '../config/general.ts';
import { importSection } from '../config/import.ts';
import type { ListedSection } from '../config/preferences.ts';
import { viewSection } from '../config/sections.ts';
import type { SettingsSection } from '../config/settings.ts';
import { devicesSection, managerName } from '../devices/hub/settings.ts';
import { outputsSection } from '../outputs/settings.ts';
import { backupsSection } from '../projects/backups.ts';
import { scriptsSection } from '../scripts/settings.ts';

function listed<T>(section: SettingsSection<T>, traits: Omit<ListedSection<T>, 'name' | 'schema'>): ListedSection<T> {
  return { ...section, ...traits };
}

const devices = listed(devicesSection, {
  label: 'Managers and devices',
  readAtStart: true,
  disarm({ managers = [] }, current) {
    const running = new Set(current.managers?.filter((manager) => manager.enabled).map(managerName));
    const networked = managers.filter(({ kind, simulated }) => !simulated && kind !== 'hid' && kind !== 'window');
    const unknown = networked.filter((manager) => manager.enabled && !running.has(managerName(manager)));
    for (const manager of unknown) manager.enabled = false;
    if (unknown.length === 0) return undefined;
    return `These managers stay off until you enable them in the Device Manager: ${unknown.map(managerName).join(', ')}.`;
  },
});

/** The sections that are shown, exported and imported. Any other stays on this computer. */
export function builtInSections(): Registry<ListedSection> {
  return new Registry<ListedSection>('settings section', (section) => section.name, [
    generalSection,
    backupsSection,
    importSection,
    scriptsSection,
    devices,
    outputsSection,
    listed(viewSection, { label: 'Window layout', readAtStart: true }),
  ]);
}
