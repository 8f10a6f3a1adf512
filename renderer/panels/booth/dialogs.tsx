import { useState, type ReactNode } from 'react';
import type { BoardInfo, ControlInfo, Cue } from '../../../core/booth/board.ts';
import { call, run } from '../../engine/commands.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field, NumberField, Select, TextInput } from '../../ui/fields.tsx';
import { titleOf } from './controlActions.ts';

interface BoardDialogProps {
  board: BoardInfo;
  onClose(): void;
}

/** Shows all that imported controls would run, and arms only what was shown. */
export function ReviewDialog({ board, only, onClose }: BoardDialogProps & { only?: number }): ReactNode {
  const waiting = board.controls.filter(({ id, unconfirmed }) => unconfirmed && (only ?? id) === id);
  async function arm(): Promise<void> {
    for (const { id } of waiting) await call('ConfirmBoard', board.name, id);
    onClose();
  }
  return (
    <Dialog title="Arm imported controls?" width={640} action="Arm" onSubmit={arm} onClose={onClose}>
      <p>These came from a file. They can change your projects and write files, so arm them only if you trust them.</p>
      <div className="stack booth-review" tabIndex={0} role="region" aria-label="What they run">
        {waiting.map((control) => (
          <section key={control.id}>
            <h3>{titleOf(control)}</h3>
            {control.commands.length > 0 && <pre className="booth-code">{control.commands.join('\n')}</pre>}
            {control.script && <pre className="booth-code">{control.script}</pre>}
          </section>
        ))}
      </div>
    </Dialog>
  );
}

export function RemoveDialog({ board, control, onClose }: BoardDialogProps & { control?: ControlInfo }): ReactNode {
  const remove = (): Promise<unknown> =>
    (control ? call('RemoveControl', board.name, control.id) : call('RemoveBoard', board.name)).then(onClose);
  return (
    <Dialog
      title={`Remove ${control ? titleOf(control) : board.name}?`}
      action="Remove"
      onSubmit={remove}
      onClose={onClose}
    >
      <p>Any controls in it go too. This cannot be undone.</p>
    </Dialog>
  );
}

export function RenameDialog({
  board,
  onClose,
  onRenamed,
}: BoardDialogProps & { onRenamed(to: string): void }): ReactNode {
  const [name, setName] = useState(board.name);
  async function rename(): Promise<void> {
    await call('RenameBoard', board.name, name);
    onRenamed(name.trim());
    onClose();
  }
  return (
    <Dialog title="Rename board" action="Rename" canSubmit={name.trim() !== ''} onSubmit={rename} onClose={onClose}>
      <Field label="Name">
        <TextInput autoFocus value={name} onChange={setName} />
      </Field>
    </Dialog>
  );
}

const COLOURS: Record<string, Cue['color']> = {
  Unchanged: null,
  Red: [1, 0, 0],
  Green: [0, 1, 0],
  Blue: [0, 0, 1],
  Cyan: [0, 1, 1],
  Magenta: [1, 0, 1],
  Yellow: [1, 1, 0],
  White: [1, 1, 1],
};
const LEDS: Record<string, Cue['led']> = { Unchanged: null, On: true, Off: false };

function CueFields({ title, cue, onChange }: { title: string; cue: Cue; onChange(cue: Cue): unknown }): ReactNode {
  const colours = Object.values(COLOURS).some((known) => String(known) === String(cue.color))
    ? COLOURS
    : { ...COLOURS, [`RGB ${cue.color?.join(' ')}`]: cue.color };
  const choose = <Key extends 'color' | 'led'>(key: Key, choices: Record<string, Cue[Key]>): ReactNode => (
    <Select
      value={Object.keys(choices).find((name) => String(choices[name]) === String(cue[key])) ?? ''}
      options={Object.keys(choices)}
      onChange={(name) => onChange({ ...cue, [key]: choices[name] })}
    />
  );
  return (
    <div className="booth-settings" role="group" aria-label={title}>
      <h3 className="heading">{title}</h3>
      <Field label="Rumble (s)">
        <NumberField step={0.1} value={cue.rumble} onCommit={(rumble) => onChange({ ...cue, rumble })} />
      </Field>
      <Field label="Sphere colour">{choose('color', colours)}</Field>
      <Field label="LED">{choose('led', LEDS)}</Field>
    </div>
  );
}

export function FeedbackDialog({ board: { name, feedback }, onClose }: BoardDialogProps): ReactNode {
  return (
    <Dialog title={`Feedback of ${name}`} onClose={onClose}>
      <p className="hint">The board&apos;s device does as much of this as it can.</p>
      <CueFields
        title="When recording starts"
        cue={feedback.start}
        onChange={(start) => run('SetBoardFeedback', name, { ...feedback, start })}
      />
      <CueFields
        title="When recording stops"
        cue={feedback.stop}
        onChange={(stop) => run('SetBoardFeedback', name, { ...feedback, stop })}
      />
    </Dialog>
  );
}
