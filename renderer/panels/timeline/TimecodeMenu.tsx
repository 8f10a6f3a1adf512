import { useEffect, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { run, useQuery } from '../../engine/commands.ts';
import { useEngine, useRevision } from '../../engine/state.ts';
import { MenuButton, type MenuChoice } from '../../ui/Menu.tsx';

const REFRESH_MS = 1000;

/** The timecode that a take would start with, to the second, and the choice of its source. */
export function TimecodeMenu(): ReactNode {
  const [tick, setTick] = useState(0);
  const state = useQuery(`${tick} ${useRevision('settings.timecode')}`, 'GetTimecode');
  const carriers = useEngine(
    useShallow(({ devices }) =>
      devices.flatMap(({ name, tracks }) => (tracks.some((track) => track.name === 'Timecode') ? name : [])),
    ),
  );
  useEffect(() => {
    const timer = setInterval(() => setTick((count) => count + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  if (!state) return null;

  const source = (name: string, label = name): MenuChoice => ({
    label,
    checked: state.source === name,
    perform: () => run('TimecodeSource', name),
  });
  return (
    <span
      className="number"
      data-tone={state.timecode ? undefined : 'warning'}
      title="The timecode that a take would start with"
    >
      <MenuButton
        variant="quiet"
        label={state.timecode ? `TC ${state.timecode.slice(0, 8)}` : 'No timecode'}
        groups={[
          [source('clock', 'Time of day'), ...carriers.map((name) => source(name))],
          [
            {
              label: 'Drop-frame at 29.97 and 59.94',
              checked: state.dropFrame,
              perform: () => run('DropFrame', 'toggle'),
            },
          ],
        ]}
      />
    </span>
  );
}
