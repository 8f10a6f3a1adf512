import { Circle, Play, Power, Radio } from 'lucide-react';
import type { ReactNode } from 'react';
import { run } from '../../engine/commands.ts';
import { useStatus } from '../../engine/state.ts';
import { switchRecord } from '../../services/recording.ts';
import { onOff, Toggle } from '../../ui/Button.tsx';
import { NumberField } from '../../ui/fields.tsx';
import { Divider } from '../../ui/Panel.tsx';

export function MasterSwitches(): ReactNode {
  const { active, live, liveRate, record, playTakes, oneShot, countdown, recordSpeed, recording } = useStatus(
    (status) => status,
  );
  return (
    <>
      <Toggle
        label="Active"
        icon={Power}
        hint="Off, every item follows its own keys."
        on={active}
        onChange={(on) => run('StudioActive', onOff(on))}
      />
      <Divider />
      <Toggle
        label="LIVE!"
        icon={Radio}
        tone="ok"
        hint="The stage follows the devices even while time stands still."
        on={live}
        onChange={(on) => run('Live', onOff(on))}
      />
      <label className="row hint" title="Limits redraws only. Recording keeps every sample.">
        <NumberField
          label="LIVE! redraw rate"
          style={{ width: 42 }}
          value={liveRate}
          onCommit={(rate) => run('LiveRate', rate)}
        />
        fps
      </label>
      <Divider />
      <Toggle
        label="Record"
        icon={Circle}
        tone="record"
        hint="Armed traits are recorded while the timeline plays."
        on={record}
        onChange={switchRecord}
      />
      <Toggle
        label="1-shot"
        hint="Record turns itself off after one pass."
        on={oneShot}
        onChange={(on) => run('OneShot', onOff(on))}
      />
      <label className="row hint" title="Seconds between asking to record and the start.">
        Countdown
        <NumberField
          label="Countdown seconds"
          style={{ width: 32 }}
          value={countdown}
          onCommit={(seconds) => run('Countdown', seconds)}
        />
        s
      </label>
      <Divider />
      <label className="row hint" title="How fast the timeline runs while recording: 0.5 gives you twice the time.">
        Speed
        <NumberField
          label="Record speed"
          style={{ width: 44 }}
          step={0.25}
          disabled={recording}
          value={recordSpeed}
          onCommit={(speed) => run('RecordSpeed', speed)}
        />
        ×
      </label>
      <Divider />
      <Toggle
        label="Play"
        icon={Play}
        hint="Chosen takes drive their traits, in place of the devices."
        on={playTakes}
        onChange={(on) => run('PlayTakes', onOff(on))}
      />
    </>
  );
}
