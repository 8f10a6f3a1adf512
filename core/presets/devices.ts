import { UserError } from '../base/errors.ts';
import { sameName } from '../base/names.ts';
import type { DeviceInfo } from '../devices/info.ts';
import { WINDOW_KIND } from '../devices/windowInput.ts';
import type { Socket } from '../graph/graph.ts';
import { deviceNode } from '../graph/nodes/sources.ts';
import type { Preset } from './preset.ts';

export interface DeviceNeed {
  name: string;
  tracks: Socket[];
}

/** The first device that a preset reads, for which another can be substituted, and the tracks that it uses. */
export function mainDevice({ traits }: Preset): DeviceNeed | null {
  const nodes = traits
    .flatMap(({ graph }) => graph.nodes)
    .filter(({ type, options, wired }) => type === deviceNode.type && options.Device && wired.length > 0);
  const name = nodes.at(0)?.options.Device;
  if (name === undefined) return null;
  const wired = nodes.filter(({ options }) => sameName(options.Device, name)).flatMap((node) => node.wired);
  return { name, tracks: [...new Map(wired.map((track) => [track.name, track])).values()] };
}

const has = (tracks: readonly { name: string }[], wanted: string): boolean =>
  tracks.some(({ name }) => name === wanted);

/** The enabled devices that have every track, the likeliest first. */
export function fittingDevices(need: DeviceNeed, devices: readonly DeviceInfo[]): DeviceInfo[] {
  const rank = ({ name, level }: DeviceInfo): number => 2 * Number(level === 'ok') + Number(sameName(name, need.name));
  return devices
    .filter(({ enabled, tracks }) => enabled && need.tracks.every(({ name }) => has(tracks, name)))
    .sort((a, b) => rank(b) - rank(a));
}

/** The device to use when none is named. The keyboard is always there, so it does not pass for a missing 3D mouse. */
export function likeliestDevice(need: DeviceNeed, devices: readonly DeviceInfo[]): string | undefined {
  const standsIn = ({ name, manager, tracks }: DeviceInfo): boolean =>
    manager === WINDOW_KIND && has(tracks, 'Look') && !has(need.tracks, 'Look') && !sameName(name, need.name);
  return fittingDevices(need, devices).find((device) => !standsIn(device))?.name;
}

/** A model with fewer buttons may stand in, but not one that lacks a pose or has nothing that the preset reads. */
export function checkSubstitute(need: DeviceNeed, { name, tracks }: DeviceInfo): void {
  const missing = need.tracks.filter((track) => !has(tracks, track.name));
  const useless = missing.length === need.tracks.length || missing.some(({ type }) => type !== 'scalar');
  if (tracks.length > 0 && useless) {
    throw new UserError(
      `"${name}" lacks tracks that the preset needs: ${missing.map((track) => track.name).join(', ')}.`,
    );
  }
}
