import type { ReactNode } from 'react';
import type { Take } from '../../../core/project/project.ts';
import { hasData } from '../../../core/project/traits.ts';
import { MAX_COMPARED } from '../../../core/protocol/messages.ts';
import { useProject } from '../../engine/state.ts';
import { COMPARE_COLOURS, useFocus } from '../../services/focus.ts';
import { notify } from '../../services/notices.ts';
import { toggled } from '../../ui/selection.ts';

/** The compared takes that still exist. */
export function useComparedIds(): string[] {
  const takes = useProject((project) => project.takes);
  return useFocus((focus) => focus.compared).filter((id) => takes[id]);
}

export function CompareTick({ take, label }: { take: Take; label: string }): ReactNode {
  const compared = useComparedIds();
  const place = useFocus((focus) => focus.compared.indexOf(take.id));
  const toggle = (): void => {
    const next = toggled(compared, take.id);
    if (next.length <= MAX_COMPARED) useFocus.setState({ compared: next });
    else notify('warning', `At most ${MAX_COMPARED} takes can be compared. Untick one first.`);
  };
  return (
    <label className="row compare-tick">
      <input
        type="checkbox"
        aria-label={label}
        checked={place >= 0}
        disabled={take.open || !hasData(take)}
        onChange={toggle}
      />
      <span className="compare-chip" data-testid="compare-chip" style={{ background: COMPARE_COLOURS[place] }} />
    </label>
  );
}
