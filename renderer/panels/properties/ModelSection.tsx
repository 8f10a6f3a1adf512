import type { ReactNode } from 'react';
import { propertyOf, type Item } from '../../../core/scene/item.ts';
import { fileNameOf, relinkModel } from '../../services/importing.ts';
import { Button } from '../../ui/Button.tsx';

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
    </div>
  );
}
