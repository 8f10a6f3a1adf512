import type { ReactNode } from 'react';
import { openPass, ownTakes, passLabel, passSlate } from '../../core/project/passes.ts';
import { sceneAndShot } from '../../core/project/passNames.ts';
import { run } from '../engine/commands.ts';
import { useProject, useStatus } from '../engine/state.ts';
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

export function RecordingSign(): ReactNode {
  const project = useProject((whole) => whole);
  const pass = openPass(project);
  const speed = pass ? ownTakes(project, pass)[0].speed : 1;
  return (
    <strong className="row recording-sign" role="status" aria-label="Recording">
      <span>● RECORDING</span>
      {pass && (
        <span className="clip recording-slate" title={passSlate(pass)}>
          {sceneAndShot(pass) && `${sceneAndShot(pass)} · `}
        </span>
      )}
      {pass && <span>Take {passLabel(pass)}</span>}
      {speed !== 1 && <span>· Speed {speed}</span>}
    </strong>
  );
}
