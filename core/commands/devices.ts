import { MAX_DELAY, type DeviceInfo, type ManagerInfo, type ManagerKindInfo } from '../devices/info.ts';
import type { TrackValue } from '../devices/tracks.ts';
import { choice, device, integer, manager, named, number, onOff, optional, text } from '../syntax/args.ts';
import { command, restricted, returning } from '../syntax/spec.ts';

const track = named('track');

export const deviceCommands = {
  AddManager: restricted(
    returning<string>()(
      "Adds a source of devices and returns its name. A Move.me console's address is IP:port.",
      named('kind'),
      optional(text('address')),
    ),
  ),
  AddSimulator: restricted(
    returning<string>()(
      'Starts a simulated source inside the studio and returns the name of the device that performs.',
      named('kind'),
    ),
  ),
  RemoveManager: restricted(command('Removes a manager. Graphs keep their wires to its devices.', manager)),
  EnableManager: restricted(command('Starts or stops a manager.', manager, onOff)),
  SetManagerOption: restricted(
    command("Changes one of a manager's options, which restarts it.", manager, named('option'), text('value')),
  ),
  ListManagers: returning<ManagerInfo[]>()('Lists the managers with their status and packet counts.'),
  ListManagerKinds: returning<(ManagerKindInfo & { simulator: boolean })[]>()('Lists the kinds of manager.'),
  ListDevices: returning<DeviceInfo[]>()('Lists the devices with their manager, switch, status and tracks.'),
  EnableDevice: command('Turns a device on or off. A disabled device delivers nothing.', device, onOff),
  RenameDevice: command(
    'Renames a device. Every graph that uses the new name then gets this device. The old name leads to it until another device is given that.',
    named('old', 'device'),
    named('new'),
  ),
  GetTracks: returning<Record<string, TrackValue>>()(
    "Gives a device's latest values by track. It is empty until the device is enabled and has sent something.",
    device,
  ),
  SetTrackResponse: command(
    'Shapes a track: its dead zone (0 to 0.99 of full deflection), curve (an exponent, 0.1 to 10) or gain.',
    device,
    track,
    choice('setting', ['deadZone', 'curve', 'gain']),
    number('value'),
  ),
  InvertTrack: command(
    'Inverts a track, or one of its three components.',
    device,
    track,
    onOff,
    optional(integer('component', 1, 3)),
  ),
  ZeroTrack: command("Makes a track's present value its zero.", device, track),
  ResetTrack: command("Removes a track's zero, dead zone, curve, gain and inversion.", device, track),
  SetDeviceDelay: command(
    "Holds a device's samples back, to line it up with a slower one.",
    device,
    number('seconds', 0, MAX_DELAY),
  ),
  UseDeviceTime: command(
    "Places a device's samples by its own time stamps, where it sends steady ones, and not by arrival.",
    device,
    onOff,
  ),
  RecentreDevice: command('Makes the way that a gyro controller points now heading zero.', device),
  SetDeviceLed: command("Turns a device's LED on or off.", device, choice('state', ['on', 'off'])),
  CalibrateDevice: command('Calibrates a device. Point a Move controller at its camera and hold it still.', device),
  Rumble: command(
    'Shakes a device for a time, a third of a second if none is given.',
    device,
    integer('strength', 0, 255),
    optional(number('seconds', 0, 60)),
  ),
  SetDeviceColor: command(
    "Sets the colour of a device's sphere or light.",
    device,
    number('red', 0, 1),
    number('green', 0, 1),
    number('blue', 0, 1),
  ),
};
