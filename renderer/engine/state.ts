import { create } from 'zustand';
import type { DeviceInfo, ManagerInfo } from '../../core/devices/info.ts';
import { emptyProject, type Project } from '../../core/project/project.ts';
import type { JobInfo, StudioStatus } from '../../core/protocol/messages.ts';

/** The engine's state as last heard. It changes with edits and switches, never with samples: see `live.ts`. */
export interface EngineState {
  link: 'connecting' | 'open' | 'lost' | 'no token';
  project: Project;
  /** Null only until the first message, and no panel is mounted before that. */
  status: StudioStatus | null;
  managers: ManagerInfo[];
  devices: DeviceInfo[];
  jobs: JobInfo[];
  revisions: Record<string, number>;
}

export const useEngine = create<EngineState>(() => ({
  link: 'connecting',
  project: emptyProject(),
  status: null,
  managers: [],
  devices: [],
  jobs: [],
  revisions: {},
}));

export function useProject<T>(select: (project: Project) => T): T {
  return useEngine((state) => select(state.project));
}

/** For the frame and time use `useLive`: the status is not sent again as they run. */
export function useStatus<T>(select: (status: StudioStatus) => T): T {
  return useEngine((state) => select(state.status as StudioStatus));
}

/** The `version` to give `useQuery` for a subject that the engine announces with `revise`. */
export function useRevision(subject: string): number {
  return useEngine((state) => state.revisions[subject] ?? 0);
}

export function currentProject(): Project {
  return useEngine.getState().project;
}

export function currentStatus(): StudioStatus {
  return useEngine.getState().status as StudioStatus;
}
