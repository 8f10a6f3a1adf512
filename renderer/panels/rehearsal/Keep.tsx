import { useEffect, useState, type ReactNode } from 'react';
import { run, useQuery } from '../../engine/commands.ts';
import { Button } from '../../ui/Button.tsx';
import { NumberField, Select } from '../../ui/fields.tsx';
import { Divider, Empty, Toolbar } from '../../ui/Panel.tsx';
import { announceKept } from './keep.ts';
import { Strip, type Picked } from './Strip.tsx';

const REFRESH_MS = 500;
const SPANS = [
  { value: '30', label: 'Last 30 s' },
  { value: '120', label: 'Last 2 min' },
  { value: '300', label: 'Last 5 min' },
];

export function Keep(): ReactNode {
  const [tick, setTick] = useState(0);
  const [span, setSpan] = useState(SPANS[0].value);
  const [seconds, setSeconds] = useState(10);
  const [picked, setPicked] = useState<Picked | null>(null);
  const strip = useQuery(tick, 'GetRehearsal');
  useEffect(() => {
    const timer = setInterval(() => setTick((count) => count + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  const held = strip !== undefined && strip.traits.length > 0;

  return (
    <div className="keep">
      <Toolbar>
        <Button variant="primary" isDisabled={!held} onPress={() => run('KeepLast', seconds).then(announceKept)}>
          Keep the last
        </Button>
        <NumberField label="Seconds to keep" value={seconds} onCommit={setSeconds} />
        <span className="hint">s</span>
        <Divider />
        <Button
          isDisabled={!picked}
          onPress={() => picked && run('KeepRange', Math.max(0, picked.from), picked.to).then(announceKept)}
        >
          {picked ? `Keep these ${(picked.to - picked.from).toFixed(1)} s` : 'Keep a range'}
        </Button>
        <span className="hint clip grow">{held && !picked && 'Drag across the strip to pick one.'}</span>
        <Select label="Time shown" value={span} options={SPANS} onChange={setSpan} />
      </Toolbar>
      {held ? (
        <Strip strip={strip} seconds={Number(span)} picked={picked} onPick={setPicked} />
      ) : (
        <Empty
          title="Nothing to keep yet"
          text="While LIVE! is on, the last five minutes of every armed, wired trait are held, and any part can become a take."
        />
      )}
    </div>
  );
}
