import type { ReactNode } from 'react';
import { slateOf } from '../../core/take/search.ts';
import { run } from '../engine/commands.ts';
import { useProject, useStatus } from '../engine/state.ts';
import { useFocusedTrait } from '../services/focus.ts';
import { Button } from '../ui/Button.tsx';

/** Leaves the stage in view and lets the pointer through, since the performer is lining up the shot. */
export function Countdown(): ReactNode {
  const startsIn = useStatus((status) => status.startsIn);
  if (startsIn === null) return null;
  return (
    <div className="countdown">
      <span>Recording starts in</span>
      <strong className="number" role="timer" aria-live="assertive" aria-label="Countdown">
        {startsIn}
      </strong>
      <Button onPress={() => run('Pause')}>Cancel</Button>
    </div>
  );
}

/** Traits number their takes separately, so it shows the focused trait's if that is being recorded. */
export function RecordingSign(): ReactNode {
  const focused = useFocusedTrait();
  const open = Object.values(useProject((project) => project.takes)).filter((take) => take.open);
  const take = open.find(({ trait }) => trait === focused?.id) ?? open.at(0);
  return (
    <strong className="row recording-sign" role="status" aria-label="Recording">
      <span>● RECORDING</span>
      {take && (
        <span className="clip recording-slate" title={slateOf(take)}>
          {take.scene && `Scene ${take.scene} · `}
          {take.shot && `Shot ${take.shot} · `}
        </span>
      )}
      {take && <span>Take {take.number}</span>}
      {take && take.speed !== 1 && <span>· Speed {take.speed}</span>}
    </strong>
  );
}
