import { Registry } from '../../core/registry.ts';
import { replayKind } from './capture/replay.ts';
import type { ManagerKind, SimulatorKind } from './driver.ts';
import { hidKind } from './hid/manager.ts';
import { intersenseKind } from './intersense/manager.ts';
import { intersenseSimulator } from './intersense/simulator.ts';
import { movemeKind } from './moveme/manager.ts';
import { movemeSimulator } from './moveme/simulator.ts';

export function builtInManagerKinds(): Registry<ManagerKind> {
  const kinds = new Registry('kind of manager', (entry: ManagerKind) => entry.kind, [
    movemeKind,
    hidKind,
    intersenseKind,
  ]);
  kinds.add(replayKind(kinds));
  return kinds;
}

export const simulatorKinds = new Registry('simulator', (entry: SimulatorKind) => entry.kind, [
  movemeSimulator,
  intersenseSimulator,
]);
