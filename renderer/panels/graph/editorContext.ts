import { createContext, use } from 'react';
import type { Wire } from '../../../core/graph/graph.ts';

export interface SocketRef {
  node: string;
  socket: string;
  side: 'input' | 'output';
}

/** What every node on the canvas needs to know. */
export interface Editor {
  traitId: string;
  /** The trait's name, as commands take it. */
  trait: string;
  locked: boolean;
  wires: readonly Wire[];
  /** The socket that was clicked first, when wiring by two clicks or by keyboard. */
  picked: SocketRef | null;
  pick(socket: SocketRef): void;
}

export const EditorContext = createContext<Editor | null>(null);

export function useEditor(): Editor {
  return use(EditorContext) as Editor;
}

export function wireId({ to, input }: Pick<Wire, 'to' | 'input'>): string {
  return JSON.stringify([to, input]);
}
