import { applyNodeChanges, Background, ReactFlow, type Connection, type Edge, type NodeChange } from '@xyflow/react';
import { useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { TARGET } from '../../core/graph/graph.ts';
import type { GraphView } from '../../core/graph/view.ts';
import { gesture, run, type Run } from '../engine/commands.ts';
import { EditorContext, wireId, type Editor, type SocketRef } from './editorContext.ts';
import { NodeCard, type CardNode } from './NodeCard.tsx';

const NODE_TYPES = { card: NodeCard };
export const FIT = { maxZoom: 1, minZoom: 0.45, padding: 0.08 };

/** The engine's nodes, keeping what only the canvas knows: sizes, selection and a drag under way. */
function toNodes(view: GraphView, old: CardNode[]): CardNode[] {
  const known = new Map(old.map((node) => [node.id, node]));
  return view.nodes.map((node) => {
    const before = known.get(node.id);
    const position = before?.dragging ? before.position : { x: node.x, y: node.y };
    return { ...before, id: node.id, type: 'card', position, ariaLabel: node.id, data: { view: node } };
  });
}

function toEdges({ nodes, wires }: GraphView, selected: ReadonlySet<string>): Edge[] {
  return wires.map((wire) => {
    const output = nodes.find(({ id }) => id === wire.from)?.outputs.find(({ name }) => name === wire.output);
    return {
      id: wireId(wire),
      source: wire.from,
      sourceHandle: wire.output,
      target: wire.to,
      targetHandle: wire.input,
      selected: selected.has(wireId(wire)),
      className: `socket-${output?.type ?? 'scalar'}`,
      ariaLabel: `Wire from ${wire.output} of ${wire.from} to ${wire.input} of ${wire.to}`,
    };
  });
}

export function GraphCanvas({
  view,
  ...about
}: { view: GraphView } & Pick<Editor, 'trait' | 'traitId' | 'locked'>): ReactNode {
  const { trait, traitId, locked } = about;
  const [shown, setShown] = useState({ view, nodes: toNodes(view, []) });
  const [selectedWires, setSelectedWires] = useState<ReadonlySet<string>>(new Set());
  const [picked, setPicked] = useState<SocketRef | null>(null);
  const replugged = useRef(false);
  if (shown.view !== view) setShown({ view, nodes: toNodes(view, shown.nodes) });
  const edges = useMemo(() => toEdges(view, selectedWires), [view, selectedWires]);

  const editor = useMemo((): Editor => {
    const pick = (socket: SocketRef): void => {
      const pair = picked && picked.side !== socket.side;
      setPicked(pair || JSON.stringify(picked) === JSON.stringify(socket) ? null : socket);
      if (!pair) return;
      const [from, to] = socket.side === 'input' ? [picked, socket] : [socket, picked];
      void run('Connect', trait, from.node, from.socket, to.node, to.socket);
    };
    return { trait, traitId, locked, wires: view.wires, picked, pick };
  }, [trait, traitId, locked, view.wires, picked]);

  const connect = (wire: Connection, edit: Run = run): Promise<unknown> =>
    edit('Connect', trait, wire.source, wire.sourceHandle ?? '', wire.target, wire.targetHandle ?? '');
  const disconnect = (edge: Edge, edit: Run = run): unknown =>
    edit('Disconnect', trait, edge.target, edge.targetHandle ?? '');

  async function replug(old: Edge, wire: Connection): Promise<void> {
    replugged.current = true;
    const edit = gesture();
    const moved = old.target !== wire.target || old.targetHandle !== wire.targetHandle;
    if ((await connect(wire, edit)) !== undefined && moved) disconnect(old, edit);
  }

  function changeNodes(changes: NodeChange<CardNode>[]): void {
    setShown((state) => ({ ...state, nodes: applyNodeChanges(changes, state.nodes) }));
    const edit = gesture();
    for (const change of changes) {
      if (change.type !== 'position' || change.dragging || !change.position) continue;
      void edit('MoveNode', trait, change.id, Math.round(change.position.x), Math.round(change.position.y));
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') setPicked(null);
    // The arrow keys move a selected node, not the playhead.
    if (event.key.startsWith('Arrow') && shown.nodes.some((node) => node.selected)) event.preventDefault();
    if (event.key !== 'Delete' && event.key !== 'Backspace') return;
    if ((event.target as Element).matches('input, textarea, select')) return;
    event.preventDefault();
    const edit = gesture();
    for (const edge of edges) if (edge.selected) disconnect(edge, edit);
    const doomed = shown.nodes.filter((node) => node.selected && node.id !== TARGET).map((node) => node.id);
    if (doomed.length > 0) void edit('RemoveNodes', trait, ...doomed);
    setSelectedWires(new Set());
  }

  return (
    <EditorContext value={editor}>
      <ReactFlow
        className="graph-canvas"
        colorMode="dark"
        tabIndex={-1}
        nodes={shown.nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        fitView
        fitViewOptions={FIT}
        minZoom={0.2}
        maxZoom={1.5}
        nodesDraggable={!locked}
        edgesReconnectable={!locked}
        connectOnClick={false}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        zoomOnDoubleClick={false}
        attributionPosition="bottom-right"
        onKeyDown={onKeyDown}
        onPaneClick={() => setPicked(null)}
        onNodesChange={changeNodes}
        onEdgesChange={(changes) =>
          setSelectedWires((before) => {
            const after = new Set(before);
            for (const change of changes)
              if (change.type === 'select') after[change.selected ? 'add' : 'delete'](change.id);
            return after;
          })
        }
        onConnect={connect}
        onReconnectStart={() => (replugged.current = false)}
        onReconnect={replug}
        onReconnectEnd={(_, edge) => replugged.current || disconnect(edge)}
      >
        <Background gap={20} />
      </ReactFlow>
    </EditorContext>
  );
}
