import { useEffect, useState } from 'react';
import { call } from '../../engine/commands.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import type { MotionPath } from '../../stage/paths.ts';
import type { ComparedTake } from './compared.ts';

const MAX_SELECTED_PATHS = 16;
const SELECTED_COLOUR = '#e2e4e9';
/** Edits come with every move of a drag, and a path is much work for the engine. */
const SETTLE_MS = 80;
const NONE: MotionPath[] = [];

function moves({ points }: MotionPath): boolean {
  return points.some((point) => point.some((value, axis) => value !== points[0][axis]));
}

/** The paths of the compared takes and the selected items. They are not asked for during a recording. */
export function usePaths(shown: boolean, compared: ComparedTake[]): MotionPath[] {
  const project = useProject((whole) => whole);
  const selection = useStatus((status) => status.selection.join(' '));
  const recording = useStatus((status) => status.recording);
  const [paths, setPaths] = useState(NONE);

  useEffect(() => {
    if (!shown || recording) return;
    let wanted = true;
    const selected = selection
      .split(' ')
      .flatMap((id) => (project.switches.showMotionPaths && project.items[id]) || [])
      // A chosen take's path is its item's, and keeps its own colour.
      .filter(({ name }) => !compared.some(({ item, chosen }) => chosen && item === name))
      .slice(-MAX_SELECTED_PATHS);
    const load = async (): Promise<void> => {
      const results = await Promise.allSettled<MotionPath>([
        ...selected.map(async ({ id, name }) => ({
          id,
          colour: SELECTED_COLOUR,
          ...(await call('GetMotionPath', name)),
        })),
        ...compared.map(async ({ id, colour, label, path }) => ({ id, colour, label, ...(await path()) })),
      ]);
      const found = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
      if (wanted) setPaths(found.filter((path) => path.label !== undefined || moves(path)));
    };
    const timer = setTimeout(() => void load(), SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [shown, recording, project, selection, compared]);

  return shown ? paths : NONE;
}
