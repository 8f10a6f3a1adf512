import { ChevronDown, ChevronRight, CornerDownRight, Ellipsis, Radar } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import {
  CONDITIONS,
  type BoardInfo,
  type Condition,
  type ControlChange,
  type ControlInfo,
} from '../../../core/booth/board.ts';
import { run } from '../../engine/commands.ts';
import { Button, IconButton, Toggle } from '../../ui/Button.tsx';
import { CommitField, Select, Switch } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';
import { Badge } from '../../ui/Panel.tsx';
import { moves, titleOf } from './controlActions.ts';
import { ControlDetails } from './ControlDetails.tsx';
import { DeviceSelect, NameSelect, useTracks } from './DeviceSelect.tsx';
import { useLearn } from './useLearn.ts';

const GLOW_MS = 700;
const CONDITION_LABELS: Record<Condition, string> = {
  press: 'Press',
  release: 'Release',
  hold: 'Hold, repeat',
  long: 'Long press',
  double: 'Double press',
  chord: 'Chord',
  threshold: 'Threshold',
  change: 'Value change',
};
const conditions = CONDITIONS.map((value) => ({ value, label: CONDITION_LABELS[value] }));

interface RowProps {
  board: BoardInfo;
  control: ControlInfo;
  onReview(): void;
  onRemove(): void;
}

export function ControlRow({ board, control, onReview, onRemove }: RowProps): ReactNode {
  const { id, commands, script, fired, depth } = control;
  const [expanded, setExpanded] = useState(false);
  const learn = useLearn(board, control);
  const tracks = useTracks(control.device || board.device) ?? [];
  const edit = (change: ControlChange): Promise<unknown> => run('EditControl', board.name, id, change);
  const isParent = board.controls.some((other) => other.parent === id);

  const line = useRef<HTMLDivElement>(null);
  const shown = useRef(fired);
  useEffect(() => {
    if (fired > shown.current) line.current?.animate({ background: ['#4cc58180', 'transparent'] }, GLOW_MS);
    shown.current = fired;
  }, [fired]);

  return (
    <div className="booth-control" role="group" aria-label={titleOf(control)} data-depth={depth}>
      <div ref={line} className="booth-line">
        <Switch label="Enable control" on={control.enabled} onChange={(enabled) => edit({ enabled })} />
        <div className="row" style={{ paddingLeft: Math.max(0, depth - 1) * 14 }}>
          {depth > 0 && <CornerDownRight className="hint" />}
          <CommitField
            className="grow"
            label="Name"
            placeholder={titleOf(control)}
            value={control.name}
            onCommit={(name) => edit({ name })}
          />
          {isParent && control.open && <Badge tone="ok">Open</Badge>}
        </div>
        <DeviceSelect
          allowBlank
          label="Device"
          blank="Board's device"
          value={control.device}
          onChange={(device) => edit({ device })}
        />
        <NameSelect
          label="Track"
          blank="Choose…"
          names={tracks.map(({ name }) => name)}
          value={control.track}
          onChange={(track) => edit({ track, component: 0 })}
        />
        <Toggle iconOnly icon={Radar} tone="warning" label="Learn its track" {...learn} />
        <Select
          label="Condition"
          value={control.condition}
          options={conditions}
          onChange={(condition) => {
            if (condition === 'chord') setExpanded(true);
            return edit({ condition, seconds: null });
          }}
        />
        {commands.length > 1 || script !== '' ? (
          <Button className="booth-summary" onPress={() => setExpanded(!expanded)}>
            <span className="clip">{[...commands, ...(script ? ['Script'] : [])].join(' · ')}</span>
          </Button>
        ) : (
          <CommitField
            label="Command"
            placeholder={isParent ? 'Opens the controls nested in it' : 'A command, such as RecordTake'}
            value={commands[0] ?? ''}
            onCommit={(text) => edit({ commands: text.trim() === '' ? [] : [text] })}
          />
        )}
        <span className="hint number booth-fired" data-testid="fired">
          {fired}
        </span>
        <IconButton
          icon={expanded ? ChevronDown : ChevronRight}
          label="Settings and script"
          aria-expanded={expanded}
          onPress={() => setExpanded(!expanded)}
        />
        <MenuButton
          iconOnly
          icon={Ellipsis}
          variant="quiet"
          label="Arrange"
          groups={[
            [{ label: 'Add a nested control', perform: () => run('AddControl', board.name, {}, id) }],
            moves(board, control),
            [{ label: 'Remove…', perform: onRemove }],
          ]}
        />
      </div>
      <div className="booth-notes">
        {control.unconfirmed && (
          <p className="row" data-tone="warning">
            Imported, and not armed until you have read what it runs.
            <Button onPress={onReview}>Review…</Button>
          </p>
        )}
        {control.error && <p data-tone="error">{control.error}</p>}
        {control.problem && !control.unconfirmed && <p className="hint">{control.problem}</p>}
        {control.conflicts.map((conflict) => (
          <p key={conflict} data-tone="warning">
            {conflict}
          </p>
        ))}
      </div>
      {expanded && <ControlDetails control={control} tracks={tracks} edit={edit} />}
    </div>
  );
}
