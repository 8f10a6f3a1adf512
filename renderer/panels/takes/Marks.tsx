import type { ReactNode } from 'react';
import { listed } from '../../../core/base/words.ts';
import { countGaps, type Gap } from '../../../core/take/gaps.ts';
import { Badge } from '../../ui/Panel.tsx';
import { SpanMarks } from '../../widgets/SpanMarks.tsx';
import type { Subject } from './subject.ts';

function times(spans: Gap[]): string {
  return listed(spans.map(([start, end]) => `${start.toFixed(2)} to ${end.toFixed(2)} s`));
}

export function Marks({ subject: { open, recovered, gaps, filled, devices, speed } }: { subject: Subject }): ReactNode {
  return (
    <div className="take-marks">
      {open && <Badge tone="error">recording</Badge>}
      {gaps.length > 0 && (
        <span title={`A device gave nothing usable: ${times(gaps)}`}>
          <Badge tone="warning">{countGaps(gaps)}</Badge>
        </span>
      )}
      {filled.length > 0 && (
        <span title={`Fill made the motion up: ${times(filled)}`}>
          <Badge tone="filled">{filled.length} filled</Badge>
        </span>
      )}
      {recovered && <Badge tone="warning">recovered</Badge>}
      {devices.some((device) => /simulated/i.test(device)) && <Badge tone="warning">simulated</Badge>}
      {speed !== 1 && <Badge>speed {speed}</Badge>}
    </div>
  );
}

/** Over a strip that shows where its gaps and filled spans lie. */
export function Length({ subject }: { subject: Subject }): ReactNode {
  const { open, finished, start, end, gaps, filled } = subject;
  if (!finished) return open ? '…' : 'empty';
  return (
    <>
      {(end - start).toFixed(1)} s
      {gaps.length + filled.length > 0 && (
        <div className="take-strip">
          <SpanMarks gaps={gaps} filled={filled} along={(time) => (time - start) / (end - start)} />
        </div>
      )}
    </>
  );
}
