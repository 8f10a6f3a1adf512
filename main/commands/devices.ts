import { switched } from '../../core/commands/args.ts';
import type { deviceCommands } from '../../core/commands/devices.ts';
import { namedTrackValues } from '../../core/devices/tracks.ts';
import { UserError } from '../../core/errors.ts';
import { simulatorKinds } from '../devices/kinds.ts';
import type { Handlers } from './context.ts';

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
  ListManagers: ({ workspace }) => workspace.hub.managers(),
  ListManagerKinds: ({ workspace }) =>
    workspace.managerKinds.all().map(({ kind, label, address }) => {
      return { kind, label, address, simulator: simulatorKinds.find(kind) !== undefined };
    }),
  ListDevices: ({ workspace }) => workspace.hub.devices(),

  EnableDevice({ workspace: { hub } }, name, setting) {
    const device = hub.device(name);
    return hub.configure(device, { enabled: switched(setting, device.settings.enabled) });
  },

  RenameDevice: ({ workspace: { hub } }, old, name) => hub.renameDevice(hub.device(old), name),

  GetTracks({ workspace }, name) {
    const sample = workspace.hub.device(name).latest;
    return sample ? namedTrackValues(sample.tracks, sample.values) : {};
  },

  CalibrateDevice: ({ workspace }, name) => workspace.hub.device(name).control('calibrate', 'be calibrated')(),
  Rumble: ({ workspace }, name, strength, seconds = 1 / 3) => workspace.hub.device(name).rumble(strength, seconds),
  SetDeviceColor: ({ workspace }, name, red, green, blue) =>
    workspace.hub.device(name).control('setColor', 'change colour')(red, green, blue),
};
