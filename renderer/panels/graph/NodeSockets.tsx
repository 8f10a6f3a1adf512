import { Handle, Position } from '@xyflow/react';
import type { ReactNode } from 'react';
import { socketWidth, type Socket, type SocketType } from '../../../core/graph/graph.ts';
import type { OutputSocket } from '../../../core/graph/sockets.ts';
import type { NodeView } from '../../../core/graph/view.ts';
import type { LiveFrame } from '../../../core/protocol/messages.ts';
import { run } from '../../engine/commands.ts';
import { formatFixed, NumberField } from '../../ui/fields.tsx';
import { LiveText } from '../../ui/Panel.tsx';
import { useEditor, type SocketRef } from './editorContext.ts';
import { LearnButton } from './LearnButton.tsx';
import { LiveSwatch, SwatchPicker } from './Swatch.tsx';

export function formatSocketValue(values: readonly number[] | undefined, type: SocketType): string {
  const digits = type === 'rotation' ? 1 : 2;
  return (
    values?.map((value) => (Math.abs(value) >= 1e5 ? value.toExponential(1) : formatFixed(value, digits))).join('  ') ??
    ''
  );
}

/** What leaves a wired output now. Undefined while the graph does not run, or the node does not reach the target. */
export function outputValue(frame: LiveFrame, trait: string, node: string, output: string): number[] | undefined {
  return frame.graph?.trait === trait ? frame.graph.outputs[node]?.[output] : undefined;
}

function Plug({ node, socket, side }: { node: string; socket: Socket; side: SocketRef['side'] }): ReactNode {
  const { picked, pick, locked } = useEditor();
  const choose = (): void => void (locked || pick({ node, socket: socket.name, side }));
  return (
    <Handle
      id={socket.name}
      type={side === 'input' ? 'target' : 'source'}
      position={side === 'input' ? Position.Left : Position.Right}
      className={`socket socket-${socket.type}`}
      isConnectable={!locked}
      role="button"
      tabIndex={0}
      title={socket.type}
      aria-label={`${side === 'input' ? 'Input' : 'Output'} ${socket.name} of ${node}`}
      aria-pressed={picked?.node === node && picked.socket === socket.name && picked.side === side}
      onClick={choose}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        event.stopPropagation();
        choose();
      }}
    />
  );
}

interface OutputProps {
  node: string;
  output: OutputSocket;
  /** Where else its value can be had, as a Device node has it from the device. */
  read?(frame: LiveFrame): number[] | undefined;
}

export function OutputRow({ node, output, read }: OutputProps): ReactNode {
  const { traitId } = useEditor();
  const value = (frame: LiveFrame): number[] | undefined =>
    read?.(frame) ?? outputValue(frame, traitId, node, output.name);
  return (
    <div className="node-row">
      {output.absent ? (
        <span className="grow" data-tone="warning" title="It is not on offer now. Its wires are kept.">
          absent
        </span>
      ) : (
        <LiveText className="socket-value grow" text={(frame) => formatSocketValue(value(frame), output.type)} />
      )}
      {output.type === 'color' && <LiveSwatch read={value} />}
      <span className="clip socket-name">{output.name}</span>
      <Plug node={node} socket={output} side="output" />
    </div>
  );
}

export function InputRow({ node, input }: { node: string; input: NodeView['inputs'][number] }): ReactNode {
  const { trait, traitId, wires, locked } = useEditor();
  const wire = wires.find((candidate) => candidate.to === node && candidate.input === input.name);
  const { value } = input;
  const parts = typeof value === 'number' ? new Array<number>(socketWidth(input.type)).fill(value) : value;
  let content = <span className="hint socket-value grow end">{input.value === undefined && 'own value'}</span>;
  if (wire) {
    const text = (frame: LiveFrame): string =>
      formatSocketValue(outputValue(frame, traitId, wire.from, wire.output), input.type);
    content = <LiveText className="socket-value grow end" text={text} />;
  } else if (parts) {
    content = (
      <span className="socket-fields grow nodrag">
        {parts.map((part, index) => (
          <NumberField
            key={index}
            label={`${input.name}${parts.length > 1 ? ` ${index + 1}` : ''} of ${node}`}
            value={part}
            digits={5}
            step={0.1}
            disabled={locked}
            onCommit={(typed) => run('SetNodeInput', trait, node, input.name, ...parts.with(index, typed))}
          />
        ))}
      </span>
    );
  }
  return (
    <div className="node-row">
      <Plug node={node} socket={input} side="input" />
      <span className="clip socket-name" title={input.name}>
        {input.name}
      </span>
      {input.type === 'color' && wire && (
        <LiveSwatch read={(frame) => outputValue(frame, traitId, wire.from, wire.output)} />
      )}
      {input.type === 'color' && !wire && parts && (
        <SwatchPicker
          label={`${input.name} of ${node}`}
          value={parts}
          disabled={locked}
          onChange={(color, edit) => edit('SetNodeInput', trait, node, input.name, ...color)}
        />
      )}
      {content}
      <LearnButton node={node} input={input.name} />
    </div>
  );
}
