import { Registry } from '../../core/registry.ts';
import { devicesSection, managerName } from '../devices/settings.ts';
import { outputsSection } from '../outputs/settings.ts';
import { scriptsSection } from '../scripts/settings.ts';
import { backupsSection } from '../store/backups.ts';
import { generalSection } from './general.ts';
import { importSection } from './import.ts';
import type { ListedSection } from './preferences.ts';
import { viewSection } from './sections.ts';
import type { SettingsSection } from './settings.ts';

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
