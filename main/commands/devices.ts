import { UserError } from '../../core/base/errors.ts';
import { findNamed } from '../../core/base/names.ts';
import type { deviceCommands } from '../../core/commands/devices.ts';
import { followRename } from '../../core/devices/names.ts';
import { isPlain, plainResponse, RESPONSE_RANGES, type TrackResponse } from '../../core/devices/response.ts';
import { namedTrackValues, trackWidth, type TrackSpec } from '../../core/devices/tracks.ts';
import { switched } from '../../core/syntax/args.ts';
import { boothSection } from '../booth/settings.ts';
import type { Device } from '../devices/hub/device.ts';
import { simulatorKinds } from '../devices/kinds.ts';
import { timecodeSection } from '../studio/timecode.ts';
import type { CommandContext, Handlers } from './context.ts';

function shapeTrack(
  { workspace: { hub } }: CommandContext,
  name: string,
  track: string,
  change: (response: TrackResponse, spec: TrackSpec, device: Device) => Partial<TrackResponse>,
): Promise<void> {
  const device = hub.device(name);
  const spec = findNamed(`track of ${device.name}`, track, device.declaration.tracks, (entry) => entry.name);
  const { responses } = device.settings;
  const old = responses.find((response) => response.track === spec.name) ?? plainResponse(spec.name);
  const all = [...responses.filter((response) => response !== old), { ...old, ...change(old, spec, device) }];
  return hub.configure(device, { responses: all.filter((response) => !isPlain(response)) });
}

/** Scenes are left as they are: they are many, and may be locked or closed. The hub leads their name to the device. */
async function renameDevice({ workspace: { hub, settings } }: CommandContext, old: string, to: string): Promise<void> {
  // By its present name only, or a command file that is run twice could rename other hardware.
  const from = findNamed('device', old, hub.devices(), ({ name }) => name).name;
  await Promise.all([
    hub.renameDevice(hub.device(from), to),
    settings.update(timecodeSection, (source) => followRename(source, from, to)),
    settings.update(boothSection, ({ boards }) => {
      for (const board of boards) for (const each of [board, ...board.controls]) followRename(each, from, to);
    }),
  ]);
}

export const deviceHandlers: Handlers<typeof deviceCommands> = {
  AddManager: async ({ workspace }, kind, address = '') => (await workspace.hub.addManager(kind, address)).name,

  async AddSimulator({ workspace: { hub } }, kindName) {
    const { kind, performer } = simulatorKinds.get(kindName);
    const manager = await hub.addManager(kind, '', true);
    const device = manager.devices.get(performer);
    if (!device) throw new UserError(`The simulator did not start: ${manager.info().advice ?? manager.info().status}`);
    await hub.configure(device, { enabled: true });
    return device.name;
  },

  RemoveManager: ({ workspace: { hub } }, name) => hub.removeManager(name),
  EnableManager: ({ workspace: { hub } }, name, setting) =>
    hub.enableManager(name, switched(setting, hub.manager(name).settings.enabled)),
  SetManagerOption: ({ workspace: { hub } }, name, option, value) => hub.setOption(name, option, value),
  ListManagers: ({ workspace }) => workspace.hub.managers(),
  ListManagerKinds: ({ workspace }) =>
    workspace.managerKinds.all().map(({ kind, label, address, options }) => {
      return { kind, label, address, options, simulator: simulatorKinds.find(kind) !== undefined };
    }),
  ListDevices: ({ workspace }) => workspace.hub.devices(),

  EnableDevice({ workspace: { hub } }, name, setting) {
    const device = hub.device(name);
    return hub.configure(device, { enabled: switched(setting, device.settings.enabled) });
  },

  RenameDevice: renameDevice,

  GetTracks({ workspace }, name) {
    const sample = workspace.hub.device(name).latest;
    return sample ? namedTrackValues(sample.tracks, sample.values) : {};
  },

  SetTrackResponse: (context, name, track, setting, value) =>
    shapeTrack(context, name, track, (_, spec) => {
      if (spec.type === 'button') throw new UserError(`${spec.name} is a button, which can only be inverted.`);
      const { min, max } = RESPONSE_RANGES[setting];
      if (value < min || value > max) throw new UserError(`${setting} goes from ${min} to ${max}, not ${value}.`);
      return { [setting]: value };
    }),

  InvertTrack: (context, name, track, setting, component) =>
    shapeTrack(context, name, track, ({ invert }, spec) => {
      if (component && component > trackWidth(spec.type)) throw new UserError(`${spec.name} has one component only.`);
      const chosen = (part: number): boolean => (component ? part === component - 1 : part < trackWidth(spec.type));
      return { invert: invert.map((on, part) => (chosen(part) ? switched(setting, on) : on)) as typeof invert };
    }),

  ZeroTrack: (context, name, track) =>
    shapeTrack(context, name, track, (_, spec, device) => {
      if (spec.type === 'button') throw new UserError(`${spec.name} is a button, which can only be inverted.`);
      if (!device.latest) throw new UserError(`${device.name} has sent nothing yet, so there is no value to zero.`);
      const [x, y = 0, z = 0] = [namedTrackValues(device.declaration.tracks, device.raw)[spec.name]].flat();
      return { zero: [x, y, z] };
    }),

  ResetTrack: (context, name, track) => shapeTrack(context, name, track, (_, spec) => plainResponse(spec.name)),
  SetDeviceDelay: ({ workspace: { hub } }, name, delay) => hub.configure(hub.device(name), { delay }),

  UseDeviceTime({ workspace: { hub } }, name, setting) {
    const device = hub.device(name);
    return hub.configure(device, { useDeviceTime: switched(setting, device.settings.useDeviceTime) });
  },

  RecentreDevice: ({ workspace }, name) =>
    workspace.hub.device(name).control('recentre', 'be recentred; zero its track instead')(),
  SetDeviceLed: ({ workspace }, name, state) =>
    workspace.hub.device(name).control('setLed', 'switch an LED')(state === 'on'),
  CalibrateDevice: ({ workspace }, name) => workspace.hub.device(name).control('calibrate', 'be calibrated')(),
  Rumble: ({ workspace }, name, strength, seconds = 1 / 3) => workspace.hub.device(name).rumble(strength, seconds),
  SetDeviceColor: ({ workspace }, name, red, green, blue) =>
    workspace.hub.device(name).control('setColor', 'change colour')(red, green, blue),
};
