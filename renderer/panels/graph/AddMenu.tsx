import type { XYPosition } from '@xyflow/react';
import type { ReactNode } from 'react';
import { sameName } from '../../../core/base/names.ts';
import type { SocketType } from '../../../core/graph/graph.ts';
import { NODE_WIDTH } from '../../../core/graph/layout.ts';
import { fittingSocket, type GraphMenu, type GraphMenuEntry } from '../../../core/graph/menus.ts';
import type { GraphView, NodeTypeInfo } from '../../../core/graph/view.ts';
import { splitCommandLine } from '../../../core/syntax/line.ts';
import { gesture, reported } from '../../engine/commands.ts';
import { request } from '../../engine/connection.ts';
import { FilterMenu } from '../../ui/FilterMenu.tsx';
import { CATEGORY_COLORS } from './colors.ts';
import type { SocketRef } from './editorContext.ts';

export interface MenuRequest {
  menu: GraphMenu;
  types: NodeTypeInfo[];
  /** In the window. */
  at: XYPosition;
  /** On the canvas, for the new node. */
  place: XYPosition;
  /** The socket that a dropped wire hangs from. */
  loose?: SocketRef & { type: SocketType };
}

interface AddMenuProps extends MenuRequest {
  trait: string;
  view: GraphView;
  /** `output` still waits for an input. */
  onAdded(node: string, output?: string): void;
  onClose(byTab: boolean): void;
}

async function runLine(line: string): Promise<unknown> {
  const [name, ...args] = splitCommandLine(line);
  return request(name, args);
}

export function AddMenu({ menu, types, at, place, loose, trait, view, onAdded, onClose }: AddMenuProps): ReactNode {
  const entries = menu.entries.flatMap((entry) => {
    const type = types.find((candidate) => sameName(candidate.type, entry.node ?? ''));
    const sockets = loose?.side === 'output' ? type?.inputs : entry.output ? [entry.output] : type?.outputs;
    const socket = loose && fittingSocket(sockets ?? [], loose.side, loose.type);
    if (loose && !socket) return [];
    return { color: type && CATEGORY_COLORS[type.category], help: type?.help, ...entry, socket: socket?.name };
  });

  async function choose({
    node,
    options = {},
    output,
    command,
    socket,
  }: GraphMenuEntry & { socket?: string }): Promise<void> {
    if (command) await reported(runLine(command));
    if (!node) return;
    const edit = gesture();
    const twin = view.nodes.find(
      (other) => output && other.type === node && other.options.every(({ name, value }) => options[name] === value),
    );
    const x = place.x - (loose?.side === 'input' ? NODE_WIDTH : 0);
    const id = twin?.id ?? (await edit('AddNode', trait, node, Math.round(x), Math.round(place.y)));
    if (!id) return;
    for (const [name, value] of Object.entries(twin ? {} : options))
      await edit('SetNodeOption', trait, id, name, value);
    if (socket && loose?.side === 'output') await edit('Connect', trait, loose.node, loose.socket, id, socket);
    if (socket && loose?.side === 'input') await edit('Connect', trait, id, socket, loose.node, loose.socket);
    onAdded(id, loose ? undefined : output?.name);
  }

  return (
    <FilterMenu
      label={loose ? `Wire ${loose.socket} to…` : menu.name}
      empty="Nothing is on offer. Tracks appear once a device is enabled in the Device Manager."
      entries={entries}
      at={at}
      onChoose={choose}
      onClose={onClose}
    />
  );
}
