import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeLensChange, type LensChange, type PassLens } from '../../../core/project/passLenses.ts';
import { Button } from '../../ui/Button.tsx';
import { formatNumber } from '../../ui/fields.tsx';
import type { Subject } from './subject.ts';

function describe({ camera, focalLength, sensorHeight, focusDistance, fStop, animated }: PassLens): string {
  const [lens, sensor, focus, stop] = [focalLength, sensorHeight, focusDistance, fStop].map((value) =>
    formatNumber(value, 2),
  );
  const when = animated.length > 0 ? ' at the start' : '';
  return `${camera}${when}: ${lens} mm, f/${stop}, focus at ${focus} m, sensor ${sensor} mm high`;
}

function flag([{ what, now }, ...others]: LensChange[]): string {
  if (others.length > 0) return `${others.length + 1} changes`;
  if (!/\d/.test(now)) return `${what.toLowerCase()} changed`;
  return what === 'Lens' || what === 'F-stop' ? `now ${now}` : `${what.toLowerCase()} now ${now}`;
}

interface LensProps {
  subject: Subject;
  /** Undefined while they are being read. */
  lenses: PassLens[] | undefined;
  changes: LensChange[];
}

/** Only the chosen take plays with a changed lens, so the others' flags are quiet: choosing one restores it. */
export function LensCell({ subject, lenses, changes }: LensProps): ReactNode {
  if (!lenses) return <span className="hint">…</span>;
  if (lenses.length === 0) return null;
  const [{ focalLength, fStop, animated }, ...others] = lenses;
  const flagged = changes.length > 0 && !subject.open;
  const urgent = flagged && subject.choice === 'chosen';
  const usual = animated.includes('ZoomFactor') ? 'at the start' : `f/${formatNumber(fStop, 1)}`;
  return (
    <div title={[...lenses.map(describe), ...changes.map(describeLensChange)].join('\n')}>
      <div className="row">
        <span className="number clip grow">
          {formatNumber(focalLength, 1)} mm{others.length > 0 && <span className="hint"> +{others.length}</span>}
        </span>
        {urgent && (
          <Button className="restore-lens" aria-label={`Restore the lens of ${subject.which}`} onPress={subject.choose}>
            Restore
          </Button>
        )}
      </div>
      <div className="row hint second-line lens-flag" data-tone={urgent ? 'warning' : undefined}>
        {flagged && <TriangleAlert role="img" aria-hidden={false} aria-label="Changed since" />}
        <span className="clip">{flagged ? flag(changes) : usual}</span>
      </div>
    </div>
  );
}
