import { useUpdateNodeInternals, type Node, type NodeProps } from '@xyflow/react';
import { useEffect, useRef, useState, type CSSProperties, type ReactNode } from 'react';
import { sameName } from '../../../core/base/names.ts';
import { deviceNamed } from '../../../core/devices/names.ts';
import { trackLayout, trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import { foldedOutputs, NODE_WIDTH } from '../../../core/graph/layout.ts';
import type { NodeView } from '../../../core/graph/view.ts';
import type { LiveFrame } from '../../../core/protocol/messages.ts';
import { useLive } from '../../engine/live.ts';
import { useEngine } from '../../engine/state.ts';
import { useWatchDevices } from '../../engine/watch.ts';
import { Badge } from '../../ui/Panel.tsx';
import { CATEGORY_COLORS } from './colors.ts';
import { useEditor } from './editorContext.ts';
import { NodeOption } from './NodeOption.tsx';
import { InputRow, OutputRow } from './NodeSockets.tsx';

export type CardNode = Node<{ view: NodeView }, 'card'>;

/** A node's device, if it has one: why it is silent, and how to read its tracks without a wire. */
function useNodeDevice(view: NodeView): {
  trouble?: string;
  /** The device's name, where the node has an earlier one. */
  renamed?: string;
  read(frame: LiveFrame, track: string): number[] | undefined;
} {
  const name = view.options.find((option) => option.kind === 'device')?.value ?? '';
  // As text, because the list of devices is sent afresh as its counters run.
  const described = useEngine(({ devices }) => {
    const device = deviceNamed(devices, name);
    return JSON.stringify([device?.enabled ?? null, device?.tracks ?? [], device?.name ?? name]);
  });
  const [enabled, tracks, present] = JSON.parse(described) as [boolean | null, TrackSpec[], string];
  const { offsets } = trackLayout(tracks);
  useWatchDevices(name ? [name] : []);
  return {
    trouble: !name || enabled ? undefined : enabled === null ? 'absent' : 'disabled',
    renamed: sameName(present, name) ? undefined : present,
    read(frame, track) {
      const index = tracks.findIndex((spec) => spec.name === track);
      return index < 0
        ? undefined
        : frame.tracks[name]?.slice(offsets[index], offsets[index] + trackWidth(tracks[index].type));
    },
  };
}

export function NodeCard({ id, data: { view } }: NodeProps<CardNode>): ReactNode {
  const { wires, traitId, picked } = useEditor();
  const { trouble, renamed, read } = useNodeDevice(view);
  const [expanded, setExpanded] = useState(false);
  const card = useRef<HTMLDivElement>(null);
  const remeasure = useUpdateNodeInternals();

  const folded = foldedOutputs(view, wires);
  const foldable = folded.length < view.outputs.length;
  const outputs = view.outputs.filter(
    (output) => expanded || folded.includes(output) || (picked?.node === id && picked.socket === output.name),
  );
  const sockets = JSON.stringify([...outputs, ...view.inputs].map(({ name }) => name));
  const measured = useRef(sockets);
  useEffect(() => {
    if (measured.current !== sockets) remeasure(id);
    measured.current = sockets;
  }, [id, remeasure, sockets]);
  useLive(({ graph }) =>
    card.current?.toggleAttribute('data-fault', graph?.trait === traitId && graph.faults.includes(id)),
  );

  return (
    <div
      ref={card}
      className="node-card"
      data-category={view.category}
      style={{ width: NODE_WIDTH, '--category': CATEGORY_COLORS[view.category] } as CSSProperties}
    >
      <header className="row" title={`${view.help} (${id})`}>
        <strong className="clip grow">{view.label}</strong>
        {renamed && (
          <span className="hint clip" title={`The device is now named ${renamed}`}>
            now {renamed}
          </span>
        )}
        {trouble && <Badge tone="warning">{trouble}</Badge>}
        {view.category === 'Missing' && <Badge tone="warning">not installed</Badge>}
        <span
          className="fault"
          title="Its result is not a number, as after a division by zero. It holds the last good value."
        >
          <Badge tone="error">holding</Badge>
        </span>
      </header>
      {view.options.map((option) => (
        <NodeOption key={option.name} node={id} option={option} />
      ))}
      {outputs.map((output) => (
        <OutputRow key={output.name} node={id} output={output} read={(frame) => read(frame, output.name)} />
      ))}
      {foldable && (
        <button className="name-button node-expander nodrag" onClick={() => setExpanded(!expanded)}>
          {expanded ? 'Show fewer' : `Show all ${view.outputs.length}`}
        </button>
      )}
      {view.inputs.map((input) => (
        <InputRow key={input.name} node={id} input={input} />
      ))}
    </div>
  );
}
