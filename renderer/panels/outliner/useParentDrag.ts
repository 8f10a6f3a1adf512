import { useState, type DragEvent, type HTMLAttributes } from 'react';
import { withDescendants } from '../../../core/project/build.ts';
import type { Item } from '../../../core/scene/item.ts';
import { currentProject } from '../../engine/state.ts';
import { parentItems, selectedItems } from '../../services/itemActions.ts';

type DragProps = HTMLAttributes<HTMLElement> & { 'data-drop'?: boolean };

/** Props for a row that can be dragged, and for a place to drop it: another row, or with no item the top level. */
export function useParentDrag(): { source(item: Item): DragProps; target(item?: Item): DragProps } {
  const [drag, setDrag] = useState<{ items: Item[]; family: Set<string> }>();
  const [over, setOver] = useState<string>();
  const end = (): void => {
    setDrag(undefined);
    setOver(undefined);
  };
  return {
    source: (item) => ({
      draggable: true,
      onDragStart(event) {
        const selected = selectedItems();
        const items = selected.some(({ id }) => id === item.id) ? selected : [item];
        event.dataTransfer.setData('application/x-backlot-item', item.id);
        setDrag({ items, family: new Set(withDescendants(currentProject(), ...items).map(({ id }) => id)) });
      },
      onDragEnd: end,
    }),
    target(item) {
      const id = item?.id ?? '';
      if (!drag) return {};
      const hover = (event: DragEvent): void => {
        event.stopPropagation();
        setOver(drag.family.has(id) ? undefined : id);
        if (!drag.family.has(id)) event.preventDefault();
      };
      return {
        'data-drop': over === id || undefined,
        onDragEnter: hover,
        onDragOver: hover,
        onDrop(event) {
          event.preventDefault();
          event.stopPropagation();
          void parentItems(drag.items, item);
          end();
        },
      };
    },
  };
}
