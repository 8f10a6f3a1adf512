import type { ReactNode } from 'react';
import { MAX_COMPARED } from '../../../core/protocol/messages.ts';
import { currentProject } from '../../engine/state.ts';
import { COMPARE_COLOURS, takeExists, useFocus } from '../../services/focus.ts';
import { notify } from '../../services/notices.ts';
import { toggled } from '../../ui/selection.ts';
import type { Subject } from './subject.ts';

export function toggleCompared(id: string): void {
  const compared = useFocus.getState().compared.filter((other) => takeExists(currentProject(), other));
  const next = toggled(compared, id);
  if (next.length <= MAX_COMPARED) useFocus.setState({ compared: next });
  else notify('warning', `At most ${MAX_COMPARED} takes can be compared. Untick one first.`);
}

export function CompareTick({ subject: { id, which, finished } }: { subject: Subject }): ReactNode {
  const place = useFocus((focus) => focus.compared.indexOf(id));
  return (
    <label className="row compare-tick">
      <input
        type="checkbox"
        aria-label={`Compare ${which}`}
        checked={place >= 0}
        disabled={!finished}
        onChange={() => toggleCompared(id)}
      />
      <span className="compare-chip" data-testid="compare-chip" style={{ background: COMPARE_COLOURS[place] }} />
    </label>
  );
}
