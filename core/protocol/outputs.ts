import type { Health } from '../devices/info.ts';
import type { PropertySpec, PropertyValue } from '../syntax/properties.ts';

export interface OutputKindInfo {
  kind: string;
  label: string;
  defaultPort: number;
  options: readonly PropertySpec[];
}

export interface OutputInfo extends Health {
  name: string;
  kind: string;
  address: string;
  /** The item's name. */
  item: string;
  enabled: boolean;
  /** Samples sent and errors met since it last started. */
  sent: number;
  errors: number;
  options: Record<string, PropertyValue>;
}
