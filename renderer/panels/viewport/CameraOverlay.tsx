import type { ReactNode } from 'react';
import type { Item } from '../../../core/scene/item.ts';
import { formatTimecode } from '../../../core/time/timecode.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { describeLens } from '../../stage/describeLens.ts';
import { Badge, LiveText } from '../../ui/Panel.tsx';
import { takeReadout } from './takeReadout.ts';
import { useView } from './viewState.ts';

const TONES = { recording: 'error', take: 'accent', mixed: 'warning', live: 'ok', dead: 'warning' } as const;

/** The gate mask, framing guides and readout. */
export function CameraOverlay({ camera }: { camera: Item }): ReactNode {
  const project = useProject((whole) => whole);
  const status = useStatus((whole) => whole);
  const { safeAreas, thirds } = useView();
  const take = takeReadout(project, status, camera);
  return (
    <>
      <div className="viewport-gate" data-testid="viewport-gate">
        <svg viewBox="0 0 300 300" preserveAspectRatio="none" aria-hidden>
          {thirds && <path d="M100 0V300M200 0V300M0 100H300M0 200H300" />}
          {safeAreas && <path d="M10.5 10.5h279v279h-279z" />}
          {safeAreas && <path d="M15 15h270v270h-270z" strokeDasharray="4 4" />}
        </svg>
      </div>
      <div className="row viewport-note" data-testid="viewport-readout">
        <span className="clip">{camera.name}</span>
        <LiveText text={({ items }) => describeLens(camera, items)} />
        <LiveText text={({ frame }) => formatTimecode(frame, project.scene.frameRate)} />
        {take && <Badge tone={TONES[take.source]}>{take.text}</Badge>}
      </div>
    </>
  );
}
