import { Registry } from '../../core/base/registry.ts';
import { replayKind } from './capture/replay.ts';
import { freedKind } from './freed/manager.ts';
import { freedSimulator } from './freed/simulator.ts';
import { hidKind } from './hid/manager.ts';
import { intersenseKind } from './intersense/manager.ts';
import { intersenseSimulator } from './intersense/simulator.ts';
import type { ManagerKind, SimulatorKind } from './kit/driver.ts';
import { livelinkfaceKind, livelinkfaceSimulator } from './livelinkface/manager.ts';
import { midiKind, midiSimulator } from './midi/manager.ts';
import { movemeKind } from './moveme/manager.ts';
import { movemeSimulator } from './moveme/simulator.ts';
import { opentrackKind, opentrackSimulator } from './opentrack/manager.ts';
import { openTrackIoKind } from './opentrackio/manager.ts';
import { openTrackIoSimulator } from './opentrackio/simulator.ts';
import { oscKind } from './osc/manager.ts';
import { oscSimulator } from './osc/simulator.ts';
import { phoneSimulator } from './phone/simulator.ts';
import { posistagenetKind, posistagenetSimulator } from './posistagenet/manager.ts';
import { vrpnKind } from './vrpn/manager.ts';
import { vrpnSimulator } from './vrpn/simulator.ts';

export function builtInManagerKinds(): Registry<ManagerKind> {
  const kinds = new Registry('kind of manager', (entry: ManagerKind) => entry.kind, [
    movemeKind,
    hidKind,
    intersenseKind,
    freedKind,
    openTrackIoKind,
    posistagenetKind,
    opentrackKind,
    livelinkfaceKind,
    midiKind,
    oscKind,
    vrpnKind,
  ]);
  kinds.add(replayKind(kinds));
  return kinds;
}

export const simulatorKinds = new Registry('simulator', (entry: SimulatorKind) => entry.kind, [
  movemeSimulator,
  intersenseSimulator,
  freedSimulator,
  openTrackIoSimulator,
  posistagenetSimulator,
  opentrackSimulator,
  livelinkfaceSimulator,
  midiSimulator,
  oscSimulator,
  vrpnSimulator,
  phoneSimulator,
]);
