import {
  Background,
  ReactFlow,
  type Connection,
  type Edge,
  type FinalConnectionState,
  type NodeChange,
  type XYPosition,
} from '@xyflow/react';
import { useRef, type ReactNode } from 'react';
import { gesture, run, type Run } from '../../engine/commands.ts';
import { useEditor, type SocketRef } from './editorContext.ts';
import { NodeCard, type CardNode } from './NodeCard.tsx';
import type { CanvasState } from './useCanvasState.ts';
import { WireEdge } from './WireEdge.tsx';

const NODE_TYPES = { card: NodeCard };
const EDGE_TYPES = { wire: WireEdge };
export const FIT = { maxZoom: 1, minZoom: 0.3, padding: 0.05 };

interface CanvasProps {
  state: CanvasState;
  onPaneClick(): void;
  /** A new wire was let go over empty space, at a point of the window. */
  onWireDropped(from: SocketRef, at: XYPosition): void;
}

export function GraphCanvas({ state, onPaneClick, onWireDropped }: CanvasProps): ReactNode {
  const { trait, locked } = useEditor();
  /** How far the moving of an existing wire has come. */
  const replugging = useRef<'no' | 'loose' | 'plugged'>('no');

  const connect = (wire: Connection, edit: Run = run): Promise<unknown> =>
    edit('Connect', trait, wire.source, wire.sourceHandle ?? '', wire.target, wire.targetHandle ?? '');
  const disconnect = (edge: Edge, edit: Run = run): unknown =>
    edit('Disconnect', trait, edge.target, edge.targetHandle ?? '');

  async function replug(old: Edge, wire: Connection): Promise<void> {
    replugging.current = 'plugged';
    const edit = gesture();
    const moved = old.target !== wire.target || old.targetHandle !== wire.targetHandle;
    if ((await connect(wire, edit)) !== undefined && moved) disconnect(old, edit);
  }

  function endWire(event: MouseEvent | TouchEvent, { fromHandle, toHandle }: FinalConnectionState): void {
    const { clientX: x, clientY: y } = 'changedTouches' in event ? event.changedTouches[0] : event;
    if (replugging.current !== 'no' || toHandle || !fromHandle?.id) return;
    if (!document.elementFromPoint(x, y)?.matches('.react-flow__pane')) return;
    const side = fromHandle.type === 'source' ? 'output' : 'input';
    onWireDropped({ node: fromHandle.nodeId, socket: fromHandle.id, side }, { x, y });
  }

  function changeNodes(changes: NodeChange<CardNode>[]): void {
    state.changeNodes(changes);
    const edit = gesture();
    for (const change of changes) {
      if (change.type !== 'position' || change.dragging || !change.position) continue;
      void edit('MoveNode', trait, change.id, Math.round(change.position.x), Math.round(change.position.y));
    }
  }

  return (
    <ReactFlow
      className="graph-canvas"
      colorMode="dark"
      nodes={state.nodes}
      edges={state.edges}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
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
      onPaneClick={onPaneClick}
      onNodesChange={changeNodes}
      onEdgesChange={state.changeSelection}
      onConnect={connect}
      onConnectEnd={endWire}
      onReconnectStart={() => (replugging.current = 'loose')}
      onReconnect={replug}
      onReconnectEnd={(_, edge) => {
        if (replugging.current === 'loose') disconnect(edge);
        replugging.current = 'no';
      }}
    >
      <Background gap={20} />
    </ReactFlow>
  );
}
