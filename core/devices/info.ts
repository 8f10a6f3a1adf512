import type { PropertySpec, PropertyValue } from '../syntax/properties.ts';
import type { TrackResponse } from './response.ts';
import type { TrackSpec } from './tracks.ts';

/** Seconds. */
export const MAX_DELAY = 2;

export type HealthLevel = 'ok' | 'waiting' | 'warning' | 'error' | 'off';

export interface Health {
  /** Samples arrive, but their pose is not measured. Takes are marked with a gap. */
  blind?: boolean;
  level: HealthLevel;
  /** A few words in lower case, such as `tracking`. */
  status: string;
  /** A sentence or two: why, and what to do. */
  advice?: string;
}

/** A button in the Device Manager. It runs `command` with the device's name and then `args`. */
export interface DeviceAction {
  label: string;
  command: string;
  args?: (string | number)[];
  /** Asks for a colour and appends its red, green and blue, 0 to 1. */
  input?: 'color';
}

export interface DeviceInfo extends Health {
  name: string;
  /** Earlier names that still lead to it, newest first. */
  formerNames: readonly string[];
  manager: string;
  enabled: boolean;
  simulated: boolean;
  tracks: readonly TrackSpec[];
  /** Labelled facts to show, such as the state of calibration. */
  details: Record<string, string>;
  actions: readonly DeviceAction[];
  /** Samples a second, measured. */
  rate: number;
  /** Packets that never came, where the device numbers them. */
  lost: number;
  /** Whole seconds since its last sample. Null if there has been none. */
  lastSeen: number | null;
  /** Seconds that its samples are held back. */
  delay: number;
  /** Whether its own time stamps place its samples: it sends `none`, the user turned them `off`, or they are `unsteady`. */
  stamps: 'none' | 'off' | 'unsteady' | 'used';
  /** Of the tracks that the user has shaped. */
  responses: TrackResponse[];
  /** The extension of a capture of its raw traffic. Null if it cannot be captured. */
  captureExtension: string | null;
  /** The file that its traffic is being written to. */
  capturing: string | null;
}

export interface ManagerInfo extends Health {
  name: string;
  kind: string;
  address: string;
  enabled: boolean;
  simulated: boolean;
  /** Packets counted by what became of them, such as `received`, `lost` or `short`. */
  counters: Record<string, number>;
  options: Record<string, PropertyValue>;
}

export interface ManagerKindInfo {
  kind: string;
  label: string;
  /** Absent when the kind takes no address. */
  address?: {
    label: string;
    example: string;
    help: string;
    /** What the dialog starts with. */
    usual?: string;
    /** Present when the address is the path of a file with one of these extensions. */
    extensions?: string[];
  };
  /** Settings that each manager of the kind has. */
  options?: readonly PropertySpec[];
}
