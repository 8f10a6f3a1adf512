import { useState, type ReactNode } from 'react';
import { USUAL_SECONDS, type Condition, type ControlChange, type ControlInfo } from '../../../core/booth/board.ts';
import { trackWidth, type TrackSpec } from '../../../core/devices/tracks.ts';
import { CommitField, Field, NumberField, readNumber, Select, Switch } from '../../ui/fields.tsx';
import { MenuButton } from '../../ui/Menu.tsx';

const SECONDS_LABELS: Partial<Record<Condition, string>> = {
  hold: 'Repeat after (s)',
  long: 'Held for (s)',
  double: 'Longest gap (s)',
  change: 'At most every (s)',
};

interface DetailsProps {
  control: ControlInfo;
  tracks: readonly TrackSpec[];
  /** Gives undefined if the engine refuses. */
  edit(change: ControlChange): Promise<unknown>;
}

function ThresholdFields({ control: { threshold, direction, hysteresis }, edit }: DetailsProps): ReactNode {
  const setThreshold = (text: string): unknown => {
    const typed = text.trim() === '' ? null : readNumber(text);
    return typed !== undefined && edit({ threshold: typed });
  };
  return (
    <>
      <Field label="Direction">
        <Select value={direction} options={['above', 'below']} onChange={(to) => edit({ direction: to })} />
      </Field>
      <Field label="Threshold">
        <CommitField placeholder="Halfway" value={String(threshold ?? '')} onCommit={setThreshold} />
      </Field>
      <Field label="Hysteresis (%)">
        <NumberField value={hysteresis * 100} onCommit={(percent) => edit({ hysteresis: percent / 100 })} />
      </Field>
    </>
  );
}

function ChordMenu({ control: { chord, track }, tracks, edit }: DetailsProps): ReactNode {
  const buttons = tracks.filter(({ type, name }) => type === 'button' && name !== track).map(({ name }) => name);
  const choices = [...new Set([...buttons, ...chord])].map((name) => ({
    label: name,
    checked: chord.includes(name),
    perform: () => edit({ chord: chord.includes(name) ? chord.filter((other) => other !== name) : [...chord, name] }),
  }));
  const label = chord.length > 0 ? `With ${chord.join(' + ')}` : 'With which buttons';
  return <MenuButton label={label} groups={[choices]} isDisabled={choices.length === 0} />;
}

interface CodeProps {
  label: string;
  value: string;
  placeholder: string;
  onCommit(text: string): Promise<unknown>;
}

/** What is typed counts on leaving the field, and stays there if it is refused. */
function CodeField({ label, value, placeholder, onCommit }: CodeProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  async function commit(): Promise<void> {
    if (typed === undefined || (typed !== value && (await onCommit(typed)) === undefined)) return;
    setTyped((now) => (now === typed ? undefined : now));
  }
  return (
    <Field label={label}>
      <textarea
        className="input booth-code"
        rows={4}
        spellCheck={false}
        placeholder={placeholder}
        value={typed ?? value}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={() => void commit()}
      />
    </Field>
  );
}

/** The settings of a control's condition, and its actions in full. */
export function ControlDetails(props: DetailsProps): ReactNode {
  const { control, tracks, edit } = props;
  const { condition } = control;
  const type = tracks.find(({ name }) => name === control.track)?.type;
  const secondsLabel = SECONDS_LABELS[condition];
  return (
    <div className="booth-details">
      <div className="booth-settings">
        {type && trackWidth(type) > 1 && (
          <Field label="Component">
            <Select
              value={String(control.component)}
              options={[...(type === 'rotation' ? 'HPB' : 'XYZ')].map((label, at) => ({ label, value: String(at) }))}
              onChange={(index) => edit({ component: Number(index) })}
            />
          </Field>
        )}
        {secondsLabel && (
          <Field label={secondsLabel}>
            <NumberField
              step={0.1}
              value={control.seconds ?? USUAL_SECONDS[condition] ?? 0}
              onCommit={(seconds) => edit({ seconds })}
            />
          </Field>
        )}
        {condition === 'hold' && (
          <Field label="Then every (s)">
            <NumberField step={0.05} value={control.repeat} onCommit={(repeat) => edit({ repeat })} />
          </Field>
        )}
        {condition === 'threshold' && <ThresholdFields {...props} />}
        {condition === 'chord' && <ChordMenu {...props} />}
        <Switch
          labelled
          label="Latch nested controls on and off"
          on={control.latch}
          onChange={(latch) => edit({ latch })}
        />
      </div>
      <CodeField
        label="Commands"
        placeholder="One a line. $value and $device are filled in."
        value={control.commands.join('\n')}
        onCommit={(text) => edit({ commands: text.split('\n').filter((line) => line.trim() !== '') })}
      />
      <CodeField
        label="Script"
        placeholder="JavaScript, run after the commands."
        value={control.script}
        onCommit={(script) => edit({ script })}
      />
    </div>
  );
}
