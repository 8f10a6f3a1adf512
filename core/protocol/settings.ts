import type { PropertySpec, PropertyValue } from '../syntax/properties.ts';

interface SettingTraits {
  name: string;
  label: string;
  help?: string;
  /** Never shown, exported or imported. */
  secret?: boolean;
  /** Belongs to this computer, or grants trust, so it is neither exported nor imported. */
  local?: boolean;
}

/** A single value, a list of texts, or a table of texts by key. */
export type SettingSpec = SettingTraits &
  (
    | (PropertySpec & { shape?: undefined })
    | { shape: 'list'; default: readonly string[] }
    | { shape: 'table'; default: Readonly<Record<string, string>> }
  );

export type SettingValue = PropertyValue | string[] | Record<string, string>;

/** A section as Preferences shows it. */
export interface SettingsInfo {
  name: string;
  label: string;
  help?: string;
  /** A secret's value is given as its default. */
  fields: { spec: SettingSpec; value: SettingValue; changed: boolean }[];
}

export interface ImportedSettings {
  sections: string[];
  /** What waits for a restart or for the user's consent, and what was passed over. */
  notes: string[];
}
