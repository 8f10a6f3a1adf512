import type { ReactNode } from 'react';
import { propertyOf, type Item } from '../../../core/scene/item.ts';
import { VISIBILITY } from '../../../core/scene/itemTypes.ts';
import { run } from '../../engine/commands.ts';
import { fileNameOf, relinkModel } from '../../services/importing.ts';
import { Button } from '../../ui/Button.tsx';
import { Select } from '../../ui/fields.tsx';
import { ChannelRows } from './ChannelRows.tsx';

const DRAWN_AS = [
  { value: 'off', label: 'Whole' },
  { value: 'proxy', label: 'Simplified proxy' },
  { value: 'box', label: 'Box' },
];

function StandInRow({ item }: { item: Item }): ReactNode {
  return (
    <div className="properties" title="For this model and all that hang from it. Review copies show them whole.">
      <span className="hint">Drawn as</span>
      <Select
        label="Drawn as"
        value={item.standIn?.kind ?? 'off'}
        options={DRAWN_AS}
        onChange={(kind) => run('StandIn', kind, item.name)}
      />
    </div>
  );
}

export function ModelSection({ item }: { item: Item }): ReactNode {
  const source = String(propertyOf(item, 'Source'));
  const missing = propertyOf(item, 'Asset') === '';
  return (
    <div className="stack">
      {missing && <p className="model-missing">Its geometry is missing, so a box stands in. Relink it to a file.</p>}
      <div className="row">
        <span className="clip grow" title={source}>
          {fileNameOf(source) || 'Stored in the project'}
        </span>
        <Button onPress={() => relinkModel(item.name)}>Relink…</Button>
      </div>
      {!missing && <StandInRow item={item} />}
      <ChannelRows item={item} names={[VISIBILITY.name]} />
    </div>
  );
}
