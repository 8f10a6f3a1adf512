import { useState, type ReactNode } from 'react';
import { inOrder } from '../../../core/project/project.ts';
import { layoutOf } from '../../../core/project/traits.ts';
import { run } from '../../engine/commands.ts';
import { latestFrame } from '../../engine/live.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { Button, Toggle } from '../../ui/Button.tsx';
import { NumberField } from '../../ui/fields.tsx';
import { Toolbar } from '../../ui/Panel.tsx';

export function PunchIn(): ReactNode {
  const project = useProject((whole) => whole);
  const { firstFrame, lastFrame, preRoll, punchBlend, record } = useStatus((status) => status);
  const [range, setRange] = useState<{ In?: number; Out?: number }>({});
  const [left, setLeft] = useState<string[]>([]);
  const frames = { In: range.In ?? firstFrame, Out: range.Out ?? lastFrame };
  const armed = inOrder(project.traits).filter(
    (trait) => trait.active && trait.record && !trait.locked && !trait.frozen,
  );
  const groups = [
    ...new Set(armed.flatMap((trait) => layoutOf(project, trait).channels.map(({ name }) => name.split('.')[0]))),
  ];
  const chosen = groups.filter((group) => !left.includes(group));

  return (
    <div className="punch" role="group" aria-label="Punch in">
      <Toolbar>
        <strong className="grow">Punch in or overdub</strong>
        <Button
          variant="primary"
          isDisabled={record || chosen.length === 0}
          onPress={() => run('PunchIn', frames.In, frames.Out, ...chosen)}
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
                <NumberField
                  label={`${end} frame`}
                  value={frames[end]}
                  onCommit={(frame) => setRange({ ...range, [end]: frame })}
                />
                <Button
                  aria-label={`${end} at the playhead`}
                  onPress={() => setRange({ ...range, [end]: latestFrame().frame })}
                >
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
        <p className="hint">Records over the chosen takes into new ones. The originals stay as they are.</p>
      </div>
    </div>
  );
}
