import { useState, type ReactNode } from 'react';
import { passChoice } from '../../../core/project/passes.ts';
import { mixName, shortSlate } from '../../../core/project/passNames.ts';
import { inOrder, type Project, type Trait } from '../../../core/project/project.ts';
import { layoutOf } from '../../../core/project/traits.ts';
import { frameToSeconds, nearestFrame } from '../../../core/time/frameRate.ts';
import { run } from '../../engine/commands.ts';
import { latestFrame } from '../../engine/live.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { startRecording } from '../../services/recording.ts';
import { Button, Toggle } from '../../ui/Button.tsx';
import { NumberField } from '../../ui/fields.tsx';
import { Toolbar } from '../../ui/Panel.tsx';

function outcome(project: Project): string {
  const { pass, mixed, from } = passChoice(project);
  if (pass) return `Makes a new version of take ${shortSlate(project, pass)}, which stays as it is.`;
  if (mixed) return `Makes a new version from the chosen traits (${mixName(project, from)}), which stay as they are.`;
  return 'Record or choose a take first. A punch-in makes a new version of it.';
}

export function PunchIn(): ReactNode {
  const project = useProject((whole) => whole);
  const { firstFrame, lastFrame, preRoll, punchBlend, record } = useStatus((status) => status);
  const { frameRate } = project.scene;
  // In seconds, so that it stays in place when the frame rate changes.
  const [range, setRange] = useState<{ In?: number; Out?: number }>({});
  const [left, setLeft] = useState<string[]>([]);
  const frames = {
    In: range.In === undefined ? firstFrame : nearestFrame(range.In, frameRate),
    Out: range.Out === undefined ? lastFrame : nearestFrame(range.Out, frameRate),
  };
  const place = (end: 'In' | 'Out', frame: number): void =>
    setRange({ ...range, [end]: frameToSeconds(frame, frameRate) });
  const armed = inOrder(project.traits).filter(
    (trait) => trait.active && trait.record && !trait.locked && !trait.frozen,
  );
  const groupsOf = (trait: Trait): string[] => layoutOf(project, trait).channels.map(({ name }) => name.split('.')[0]);
  const groups = [...new Set(armed.flatMap(groupsOf))];
  const chosen = groups.filter((group) => !left.includes(group));
  const recorded = (id: string): boolean =>
    armed.some((trait) => trait.id === id && groupsOf(trait).some((group) => chosen.includes(group)));

  return (
    <div className="punch" role="group" aria-label="Punch in">
      <Toolbar>
        <strong className="grow">Punch in or overdub</strong>
        <Button
          variant="primary"
          isDisabled={record || chosen.length === 0}
          onPress={() => startRecording({ start: () => run('PunchIn', frames.In, frames.Out, ...chosen), recorded })}
        >
          Punch in
        </Button>
      </Toolbar>
      <div className="scroll padded stack">
        <div className="properties">
          {(['In', 'Out'] as const).map((end) => (
            <div key={end} className="contents">
              <span className="hint">{end} frame</span>
              <div className="row">
                <NumberField label={`${end} frame`} value={frames[end]} onCommit={(frame) => place(end, frame)} />
                <Button aria-label={`${end} at the playhead`} onPress={() => place(end, latestFrame().frame)}>
                  At playhead
                </Button>
              </div>
            </div>
          ))}
          <span className="hint">Pre-roll, blend</span>
          <div className="row">
            <NumberField
              label="Pre-roll"
              value={preRoll}
              step={0.5}
              onCommit={(value) => run('PunchOptions', value, punchBlend)}
            />
            <NumberField
              label="Blend"
              value={punchBlend}
              step={0.05}
              onCommit={(value) => run('PunchOptions', preRoll, value)}
            />
            <span className="hint">s</span>
          </div>
          <span className="hint">Replace</span>
          <div className="row wrap">
            {groups.length === 0 && <span className="hint">Arm a trait in the Studio.</span>}
            {groups.map((group) => (
              <Toggle
                key={group}
                label={group}
                tone="record"
                on={chosen.includes(group)}
                onChange={(on) => setLeft(on ? left.filter((other) => other !== group) : [...left, group])}
              />
            ))}
          </div>
        </div>
        <p className="hint">{outcome(project)}</p>
      </div>
    </div>
  );
}
