import type { ReactNode } from 'react';
import { METRES_PER_UNIT, type ImportResult } from '../../../core/commands/import.ts';
import { itemTypes } from '../../../core/scene/itemTypes.ts';
import { fileNameOf, useImport } from '../../services/importing.ts';
import { Dialog } from '../../ui/Dialog.tsx';

const MOST_NAMED = 12;
const SIDES = ['wide', 'high', 'deep'];

function namesOf(items: ImportResult['items']): string {
  const named = items.slice(0, MOST_NAMED).map(({ name }) => name);
  return named.join(', ') + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : '');
}

function FileReport({ path, items, metresPerUnit, up, size, notes }: ImportResult): ReactNode {
  const unit = Object.entries(METRES_PER_UNIT).find(([, metres]) => metres === metresPerUnit)?.[0];
  return (
    <section className="import-report">
      <h3>{fileNameOf(path)}</h3>
      <dl>
        {[...Map.groupBy(items, ({ type }) => itemTypes.find(type)?.label ?? type)].map(([label, alike]) => (
          <div key={label}>
            <dt className="hint">{`${alike.length} ${label.toLowerCase()}${alike.length === 1 ? '' : label.endsWith('sh') ? 'es' : 's'}`}</dt>
            <dd>{namesOf(alike)}</dd>
          </div>
        ))}
        {size && (
          <div>
            <dt className="hint">Size</dt>
            <dd>{size.map((metres, axis) => `${Number(metres.toPrecision(3))} m ${SIDES[axis]}`).join(', ')}</dd>
          </div>
        )}
        {up && (
          <div>
            <dt className="hint">Read as</dt>
            <dd>{`1 unit = ${unit ? `1 ${unit}` : `${metresPerUnit} m`}, ${up} up`}</dd>
          </div>
        )}
      </dl>
      {notes.length > 0 && (
        <ul aria-label="Notes">
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      )}
    </section>
  );
}

export function ImportReport({ report }: { report: ImportResult[] }): ReactNode {
  return (
    <Dialog title="Imported" width={560} onClose={() => useImport.setState({ report: [] })}>
      {report.map((result, index) => (
        <FileReport key={index} {...result} />
      ))}
    </Dialog>
  );
}
