import { useReactFlow, type XYPosition } from '@xyflow/react';
import { Network, Plus, Scan } from 'lucide-react';
import { useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { NODE_WIDTH } from '../../../core/graph/layout.ts';
import { NODE_MENU_KEY } from '../../../core/graph/menus.ts';
import type { GraphView } from '../../../core/graph/view.ts';
import { run, useQuery } from '../../engine/commands.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Toolbar } from '../../ui/Panel.tsx';
import { shortcutOf } from '../../ui/shortcuts.ts';
import { AddMenu, type MenuRequest } from './AddMenu.tsx';
import { editActions, useClipboard } from './editActions.ts';
import { EditorContext, wireId, type Editor, type SocketRef } from './editorContext.ts';
import { FIT, GraphCanvas } from './GraphCanvas.tsx';
import { useCanvasState } from './useCanvasState.ts';
import { useMenuKeys } from './useMenuKeys.ts';
import { useRefit } from './useRefit.ts';

const COLUMN = NODE_WIDTH + 120;

interface GraphEditorProps extends Pick<Editor, 'trait' | 'traitId' | 'locked'> {
  view: GraphView;
  advice: string;
  /** Asks for a new `view`, which holds every edit made so far. */
  reload(): void;
  /** The start of the toolbar. */
  children: ReactNode;
}

export function GraphEditor({ view, trait, traitId, locked, advice, reload, children }: GraphEditorProps): ReactNode {
  const flow = useReactFlow();
  const state = useCanvasState(view);
  const area = useRef<HTMLDivElement>(null);
  const [picked, setPicked] = useState<SocketRef | null>(null);
  const [request, setRequest] = useState<(MenuRequest & { refit: boolean }) | null>(null);
  const menus = useQuery(view, 'ListGraphMenus') ?? [];
  const menuKeys = useMenuKeys(
    area,
    locked ? [] : menus.map(({ key }) => key),
    (key) => void openMenu(key, menuKeys.pointer()),
  );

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

  const refit = useRefit(view, reload);

  function inCanvas(share: number): XYPosition {
    const { x, y, width, height } = area.current?.getBoundingClientRect() ?? new DOMRect();
    return { x: x + width * share, y: y + height * share };
  }

  /** With no pointer, the node goes in a new column, left of all others. With a socket, the menu holds what fits it. */
  async function openMenu(key: string, pointer?: XYPosition, from = picked): Promise<void> {
    const [all, types] = await Promise.all([run('ListGraphMenus'), run('ListNodeTypes')]);
    const menu = all?.find((candidate) => candidate.key === key);
    if (!all || !menu || !types) return;
    const node = view.nodes.find(({ id }) => id === from?.node);
    const socket = (from?.side === 'input' ? node?.inputs : node?.outputs)?.find(({ name }) => name === from?.socket);
    const loose = from && socket ? { ...from, type: socket.type } : undefined;
    const others = loose && key === NODE_MENU_KEY ? all.filter((other) => other !== menu) : [];
    const entries = [...menu.entries, ...others.flatMap((other) => other.entries.filter(({ output }) => output))];
    const column = {
      x: Math.min(...view.nodes.map(({ x }) => x)) - COLUMN,
      y: Math.min(...view.nodes.map(({ y }) => y)),
    };
    const place = pointer ? flow.screenToFlowPosition(pointer) : column;
    setRequest({ menu: { ...menu, entries }, types, at: pointer ?? inCanvas(0.02), place, loose, refit: !pointer });
  }

  async function arrange(): Promise<void> {
    await run('ArrangeNodes', trait);
    refit();
  }

  const all = view.nodes.map(({ id }) => id);
  const selected = all.filter((id) => state.selected.has(id));
  const actions = editActions({
    trait,
    locked,
    all,
    selected,
    selectedWires: view.wires.filter((wire) => state.selected.has(wireId(wire))),
    fragment: useClipboard((clipboard) => clipboard.fragment),
    select(ids) {
      state.select(ids);
      area.current?.focus();
    },
    pastePlace: () => flow.screenToFlowPosition(menuKeys.pointer() ?? inCanvas(0.3)),
  });

  function onKeyDown(event: KeyboardEvent): void {
    if ((event.target as Element).matches('input, textarea, select')) return;
    if (event.key === 'Escape') setPicked(null);
    // The arrow keys move a selected node, not the playhead.
    if (event.key.startsWith('Arrow') && selected.length > 0 && event.target !== area.current) event.preventDefault();
    const shortcut = event.key === 'Backspace' ? 'Delete' : shortcutOf(event);
    const action = actions.find((candidate) => candidate.shortcut === shortcut);
    if (!action) return;
    event.preventDefault();
    if (action.disabled) return;
    // The focused node may be about to go.
    if (shortcut === 'Mod+X') area.current?.focus();
    action.perform();
  }

  return (
    <EditorContext value={editor}>
      <Toolbar>
        {children}
        <Button
          icon={Plus}
          hint="Or press Tab over the canvas"
          isDisabled={locked}
          onPress={() => openMenu(NODE_MENU_KEY)}
        >
          Add node
        </Button>
        <MenuButton
          label="Nodes"
          groups={[
            actions,
            menus.map(({ name, key }) => ({
              label: `${name}…`,
              shortcut: key,
              disabled: locked,
              perform: () => openMenu(key),
            })),
          ]}
        />
        <IconButton icon={Network} label="Arrange" isDisabled={locked} onPress={arrange} />
        <IconButton icon={Scan} label="Fit" onPress={() => flow.fitView(FIT)} />
        <span className="hint clip grow" role="status">
          {picked
            ? `Choose an ${picked.side === 'input' ? 'output' : 'input'} for ${picked.socket}, or press Escape.`
            : advice}
        </span>
      </Toolbar>
      <div ref={area} className="graph-area" role="group" aria-label="Canvas" tabIndex={0} onKeyDown={onKeyDown}>
        <GraphCanvas
          state={state}
          onPaneClick={() => {
            setPicked(null);
            area.current?.focus();
          }}
          onWireDropped={(from, at) => openMenu(NODE_MENU_KEY, at, from)}
        />
      </div>
      {request && (
        <AddMenu
          {...request}
          trait={trait}
          view={view}
          onAdded={(node, socket) => {
            state.select([node]);
            setPicked(socket ? { node, socket, side: 'output' } : null);
            area.current?.focus();
            if (request.refit) refit();
          }}
          onClose={(byTab) => {
            setRequest(null);
            if (byTab) menuKeys.letTabPass();
          }}
        />
      )}
    </EditorContext>
  );
}
