import { applyNodeChanges, type Edge, type EdgeChange, type NodeChange } from '@xyflow/react';
import { useMemo, useState } from 'react';
import type { GraphView } from '../../../core/graph/view.ts';
import { wireId } from './editorContext.ts';
import type { CardNode } from './NodeCard.tsx';

/** The engine's nodes, keeping what only the canvas knows: sizes and a drag under way. */
function toNodes(view: GraphView, old: CardNode[]): CardNode[] {
  const known = new Map(old.map((node) => [node.id, node]));
  return view.nodes.map((node) => {
    const before = known.get(node.id);
    const position = before?.dragging ? before.position : { x: node.x, y: node.y };
    // React Flow forgets the sockets of a node that comes without `measured`, and may never measure it again.
    // It takes nodes in an effect, so it can get this one after it has measured it.
    return { measured: {}, ...before, id: node.id, type: 'card', position, ariaLabel: node.id, data: { view: node } };
  });
}

function toEdges({ nodes, wires }: GraphView, selected: ReadonlySet<string>): Edge[] {
  return wires.map((wire) => {
    const output = nodes.find(({ id }) => id === wire.from)?.outputs.find(({ name }) => name === wire.output);
    const type = output?.type ?? 'scalar';
    return {
      id: wireId(wire),
      type: 'wire',
      data: { type },
      source: wire.from,
      sourceHandle: wire.output,
      target: wire.to,
      targetHandle: wire.input,
      selected: selected.has(wireId(wire)),
      className: `socket-${type}`,
      ariaLabel: `Wire from ${wire.output} of ${wire.from} to ${wire.input} of ${wire.to}`,
    };
  });
}

export interface CanvasState {
  nodes: CardNode[];
  edges: Edge[];
  /** Ids of nodes and wires. They may name a node that the view does not hold yet. */
  selected: ReadonlySet<string>;
  select(ids: string[]): void;
  changeNodes(changes: NodeChange<CardNode>[]): void;
  changeSelection(changes: (NodeChange<CardNode> | EdgeChange)[]): void;
}

export function useCanvasState(view: GraphView): CanvasState {
  const [shown, setShown] = useState(() => ({ view, nodes: toNodes(view, []) }));
  const [selected, setSelected] = useState<ReadonlySet<string>>(new Set());
  if (shown.view !== view) setShown({ view, nodes: toNodes(view, shown.nodes) });
  const nodes = useMemo(
    () => shown.nodes.map((node) => ({ ...node, selected: selected.has(node.id) })),
    [shown, selected],
  );
  const edges = useMemo(() => toEdges(view, selected), [view, selected]);

  const changeSelection: CanvasState['changeSelection'] = (changes) => {
    const picks = changes.filter((change) => change.type === 'select');
    if (picks.length === 0) return;
    setSelected((before) => {
      const after = new Set(before);
      for (const pick of picks) after[pick.selected ? 'add' : 'delete'](pick.id);
      return after;
    });
  };
  return {
    nodes,
    edges,
    selected,
    select: (ids) => setSelected(new Set(ids)),
    changeSelection,
    changeNodes(changes) {
      changeSelection(changes);
      setShown((state) => ({ ...state, nodes: applyNodeChanges(changes, state.nodes) }));
    },
  };
}
