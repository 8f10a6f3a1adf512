import { BaseEdge, EdgeLabelRenderer, getBezierPath, type Edge, type EdgeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import type { SocketType } from '../../../core/graph/graph.ts';
import { LiveText } from '../../ui/Panel.tsx';
import { useEditor } from './editorContext.ts';
import { formatSocketValue, outputValue } from './NodeSockets.tsx';

/** A wire, with what it carries now. That stands at its start, where crossing wires cannot cover it. */
export function WireEdge(props: EdgeProps<Edge<{ type: SocketType }>>): ReactNode {
  const { traitId } = useEditor();
  const { source, sourceHandleId, data } = props;
  const type = data?.type ?? 'scalar';
  const [path] = getBezierPath(props);
  return (
    <>
      <BaseEdge path={path} />
      <EdgeLabelRenderer>
        <div className={`wire-value socket-${type}`} style={{ left: props.sourceX, top: props.sourceY }}>
          <LiveText
            testId="wire-value"
            text={(frame) => formatSocketValue(outputValue(frame, traitId, source, sourceHandleId ?? ''), type)}
          />
        </div>
      </EdgeLabelRenderer>
    </>
  );
}
