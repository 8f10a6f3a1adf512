import type { XYPosition } from '@xyflow/react';
import { create } from 'zustand';
import { TARGET, type Graph, type Wire } from '../../../core/graph/graph.ts';
import { gesture, run } from '../../engine/commands.ts';
import type { MenuChoice } from '../../ui/Menu.tsx';

/** What was last copied in this window, from any trait. Cut nodes vanish before the answer that holds them comes. */
type Clipping = Promise<Graph | undefined>;

export const useClipboard = create<{ fragment?: Clipping }>(() => ({}));

/** A copy that fails leaves what was there. */
function keep(copying: Clipping): void {
  useClipboard.setState(({ fragment }) => ({ fragment: copying.then((copied) => copied ?? fragment) }));
}

interface Situation {
  trait: string;
  locked: boolean;
  all: string[];
  selected: string[];
  selectedWires: Wire[];
  fragment: Clipping | undefined;
  select(nodes: string[]): void;
  pastePlace(): XYPosition;
}

/** The entries of the Edit nodes menu, which are also the canvas's shortcuts. */
export function editActions(situation: Situation): MenuChoice[] {
  const { trait, locked, all, selectedWires, fragment, select, pastePlace } = situation;
  const nodes = situation.selected.filter((id) => id !== TARGET);
  const none = nodes.length === 0;

  async function paste(): Promise<void> {
    const { x, y } = pastePlace();
    const copied = await fragment;
    if (copied) select((await run('PasteNodes', trait, copied, Math.round(x), Math.round(y))) ?? nodes);
  }

  function remove(): void {
    const edit = gesture();
    for (const { to, input } of selectedWires) void edit('Disconnect', trait, to, input);
    if (!none) void edit('RemoveNodes', trait, ...nodes);
    select([]);
  }

  const choice = (label: string, shortcut: string, disabled: boolean, perform: () => unknown): MenuChoice => ({
    label,
    shortcut,
    disabled,
    perform,
  });
  return [
    choice('Cut', 'Mod+X', none || locked, () => keep(run('CutNodes', trait, ...nodes))),
    choice('Copy', 'Mod+C', none, () => keep(run('CopyNodes', trait, ...nodes))),
    choice('Paste', 'Mod+V', !fragment || locked, paste),
    choice('Duplicate', 'Mod+D', none || locked, async () =>
      select((await run('DuplicateNodes', trait, ...nodes)) ?? nodes),
    ),
    choice('Delete', 'Delete', (none && selectedWires.length === 0) || locked, remove),
    choice('Select all', 'Mod+A', false, () => select(all)),
  ];
}
