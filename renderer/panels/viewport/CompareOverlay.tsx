import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_COMPARED } from '../../../core/protocol/messages.ts';
import { useWatchTakes } from '../../engine/watch.ts';
import { Button } from '../../ui/Button.tsx';
import { Empty } from '../../ui/Panel.tsx';
import type { ComparedTake } from './compared.ts';
import type { Tile } from './tiles.ts';

/** A frame, a slate and a button over each picture. The engine sends the takes' poses while this is shown. */
export function CompareOverlay({ compared, tiles }: { compared: ComparedTake[]; tiles: Tile[] }): ReactNode {
  useWatchTakes(compared.map(({ id }) => id));
  if (compared.length === 0) {
    const text = `Tick up to ${MAX_COMPARED} takes in the Takes panel. They play here side by side, through the camera.`;
    return <Empty title="No takes to compare" text={text} />;
  }
  return compared.map(({ id, label, colour, chosen, choose }, index) => {
    return (
      <div
        key={id}
        className="viewport-tile"
        role="group"
        aria-label={label}
        style={{ ...tiles[index], color: colour }}
      >
        <span className="viewport-label clip">{label}</span>
        <Button
          variant={chosen ? 'primary' : 'normal'}
          icon={chosen ? Check : undefined}
          onPress={() => chosen || choose()}
        >
          {chosen ? 'Chosen' : 'Choose'}
        </Button>
      </div>
    );
  });
}
