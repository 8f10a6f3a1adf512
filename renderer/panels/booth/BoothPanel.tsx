import './booth.css';
import { Download, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { create } from 'zustand';
import { uniqueName } from '../../../core/base/names.ts';
import type { BoardInfo } from '../../../core/booth/board.ts';
import { run, useQuery } from '../../engine/commands.ts';
import { useRevision } from '../../engine/state.ts';
import { chooseFile } from '../../services/files.ts';
import { Button } from '../../ui/Button.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Dot, Empty, Toolbar, type Tone } from '../../ui/Panel.tsx';
import { boardFilters, BoardView } from './BoardView.tsx';

const useShown = create<{ name?: string }>(() => ({}));

function show(name: string | undefined): void {
  if (name !== undefined) useShown.setState({ name });
}

async function importBoard(): Promise<void> {
  const path = await chooseFile({ mode: 'open', title: 'Import Board', action: 'Import', filters: boardFilters });
  if (path) show(await run('ImportBoard', path));
}

function toneOf({ enabled, controls }: BoardInfo): Tone {
  if (!enabled) return 'off';
  if (controls.some((control) => control.error)) return 'error';
  if (controls.some((control) => control.unconfirmed || control.conflicts.length > 0)) return 'warning';
  return controls.some((control) => control.problem) ? 'waiting' : 'ok';
}

function AddButtons({ taken }: { taken: string[] }): ReactNode {
  const ready = useQuery(null, 'ListReadyBoards') ?? [];
  return (
    <>
      <MenuButton
        icon={Plus}
        label="Add board"
        groups={[
          ready.map(({ name }) => ({ label: name, perform: () => run('AddReadyBoard', name).then(show) })),
          [{ label: 'Empty board', perform: () => run('AddBoard', uniqueName('Board', taken)).then(show) }],
        ]}
      />
      <Button icon={Download} aria-label="Import board" hint="Import a board" onPress={() => void importBoard()}>
        {taken.length === 0 && 'Import board…'}
      </Button>
    </>
  );
}

export function BoothPanel(): ReactNode {
  const boards = useQuery(useRevision('booth'), 'ListBoards');
  const shown = useShown((state) => state.name);
  if (!boards) return null;
  if (boards.length === 0) {
    return (
      <Empty
        title="Run the shoot from your controller"
        text="A control board turns buttons into commands: record, play, next take. Add a ready-made one, or an empty one to bind your own."
      >
        <AddButtons taken={[]} />
      </Empty>
    );
  }
  const board = boards.find(({ name }) => name === shown) ?? boards[0];
  return (
    <div className="booth">
      <div className="booth-boards">
        <Toolbar>
          <AddButtons taken={boards.map(({ name }) => name)} />
        </Toolbar>
        <ListBox
          className="scroll"
          aria-label="Boards"
          selectionMode="single"
          selectionBehavior="replace"
          disallowEmptySelection
          selectedKeys={[board.name]}
          onSelectionChange={([name]) => show(String(name))}
        >
          {boards.map((each) => (
            <ListBoxItem key={each.name} id={each.name} textValue={each.name} className="list-row">
              <Dot tone={toneOf(each)} />
              <span className="clip grow">{each.name}</span>
              {!each.enabled && <span className="hint">Off</span>}
            </ListBoxItem>
          ))}
        </ListBox>
      </div>
      <BoardView key={board.name} board={board} onRenamed={show} />
    </div>
  );
}
