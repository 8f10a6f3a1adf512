import { Registry } from '../../core/registry.ts';
import type { ManagerKind, SimulatorKind } from './driver.ts';
import { movemeKind } from './moveme/manager.ts';
import { movemeSimulator } from './moveme/simulator.ts';

export function builtInManagerKinds(): Registry<ManagerKind> {
  return new Registry('kind of manager', (entry: ManagerKind) => entry.kind, [movemeKind]);
}

export const simulatorKinds = new Registry('simulator', (entry: SimulatorKind) => entry.kind, [movemeSimulator]);
