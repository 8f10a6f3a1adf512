import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../core/base/errors.ts';
import type { Curves } from '../../../core/commands/curves.ts';
import { call } from '../../engine/commands.ts';
import type { Frames } from './curveState.ts';

interface Fetched {
  curves?: Curves;
  problem?: string;
  /** The version that was asked for. It lags while a newer one is on its way. */
  version?: unknown;
}

/**
 * Curves for a view, fetched again when `version` changes; nothing while that is undefined. One request is out at a
 * time, so a fast zoom builds no queue.
 */
export function useCurves(
  command: 'GetCurves' | 'GetResolvedCurves',
  version: unknown,
  trait: string,
  [first, last]: Frames,
  columns: number,
): Fetched {
  const [fetched, setFetched] = useState<Fetched>({});
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      try {
        setFetched(version === undefined ? {} : { version, curves: await call(command, trait, first, last, columns) });
      } catch (error) {
        setFetched({ version, problem: messageOf(error) });
      }
    });
    return () => void (wanted = false);
  }, [command, version, trait, first, last, columns]);
  return version === undefined ? {} : fetched;
}
