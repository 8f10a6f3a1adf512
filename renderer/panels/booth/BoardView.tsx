import { Ellipsis, Plus, Radar, Vibrate } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { BoardInfo, ControlInfo } from '../../../core/booth/board.ts';
import { run } from '../../engine/commands.ts';
import { chooseFile } from '../../services/files.ts';
import { notify } from '../../services/notices.ts';
import { Button, onOff, Toggle } from '../../ui/Button.tsx';
import { Switch } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Divider, Empty, Toolbar } from '../../ui/Panel.tsx';
import { ControlRow } from './ControlRow.tsx';
import { DeviceSelect } from './DeviceSelect.tsx';
import { FeedbackDialog, RemoveDialog, RenameDialog, ReviewDialog } from './dialogs.tsx';
import { useLearn } from './useLearn.ts';

export const boardFilters = [{ name: 'Control board', extensions: ['json'] }];
const HEADINGS = ['On', 'Control', 'Device', 'Track', '', 'Condition', 'Action', 'Fired'];

async function exportBoard(name: string): Promise<void> {
  const request = { title: 'Export Board', action: 'Export', filters: boardFilters, suggestedName: `${name}.json` };
  const path = await chooseFile({ mode: 'save', ...request });
  if (path && (await run('ExportBoard', name, path)) !== undefined) notify('info', `${name} is in ${path}.`);
}

interface Question {
  kind: 'feedback' | 'rename' | 'remove' | 'review';
  control?: ControlInfo;
}

export function BoardView({ board, onRenamed }: { board: BoardInfo; onRenamed(to: string): void }): ReactNode {
  const { name, controls } = board;
  const [asking, ask] = useState<Question>();
  const learn = useLearn(board);
  const dialog = { board, onClose: () => ask(undefined) };

  const list = useRef<HTMLDivElement>(null);
  const count = useRef(controls.length);
  useEffect(() => {
    const newest = controls.findIndex(({ id }) => controls.every((other) => other.id <= id));
    if (controls.length > count.current) list.current?.children[newest + 1]?.scrollIntoView({ block: 'nearest' });
    count.current = controls.length;
  }, [controls]);

  return (
    <div className="booth-board">
      <Toolbar>
        <Button icon={Plus} onPress={() => void run('AddControl', name)}>
          Add control
        </Button>
        <Toggle
          icon={Radar}
          tone="warning"
          label="Learn"
          hint="Add a control for the next thing you touch"
          {...learn}
        />
        <Divider />
        <Switch labelled label="Board on" on={board.enabled} onChange={(on) => run('EnableBoard', name, onOff(on))} />
        <DeviceSelect
          label="Board's device"
          blank="Choose a device…"
          value={board.device}
          onChange={(device) => run('SetBoardDevice', name, device)}
        />
        <Button icon={Vibrate} onPress={() => ask({ kind: 'feedback' })}>
          Feedback…
        </Button>
        <span className="grow clip" data-tone="warning" role="status">
          {learn.on && 'Press or move something on a device.'}
        </span>
        {controls.some((control) => control.unconfirmed) && (
          <Button variant="primary" onPress={() => ask({ kind: 'review' })}>
            Review imported controls…
          </Button>
        )}
        <MenuButton
          icon={Ellipsis}
          label="Board"
          groups={[
            [
              { label: 'Rename…', perform: () => ask({ kind: 'rename' }) },
              { label: 'Export…', perform: () => exportBoard(name) },
            ],
            [{ label: 'Remove…', perform: () => ask({ kind: 'remove' }) }],
          ]}
        />
      </Toolbar>
      {controls.length === 0 ? (
        <Empty
          title="This board has no controls"
          text="Choose Learn and press a button on your device. Then type the command that it should run."
        />
      ) : (
        <div ref={list} className="scroll">
          <div className="booth-line booth-headings" aria-hidden>
            {HEADINGS.map((heading) => (
              <span key={heading}>{heading}</span>
            ))}
          </div>
          {controls.map((control) => (
            <ControlRow
              key={control.id}
              board={board}
              control={control}
              onReview={() => ask({ kind: 'review', control })}
              onRemove={() => ask({ kind: 'remove', control })}
            />
          ))}
        </div>
      )}
      {asking?.kind === 'feedback' && <FeedbackDialog {...dialog} />}
      {asking?.kind === 'rename' && <RenameDialog {...dialog} onRenamed={onRenamed} />}
      {asking?.kind === 'remove' && <RemoveDialog {...dialog} control={asking.control} />}
      {asking?.kind === 'review' && <ReviewDialog {...dialog} only={asking.control?.id} />}
    </div>
  );
}
