import type { Plugin, Values } from '../../plugin.d.ts';
import { preferences, type ListedSection } from '../config/preferences.ts';

/** The prefix keeps a plug-in's settings apart from the studio's own, in this release and later ones. */
export function pluginPreferences({ name, settings = [] }: Plugin): ListedSection<Values> {
  return preferences({ name: `plugin.${name}`, label: name, fields: settings });
}
