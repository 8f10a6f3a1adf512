import './timeline.css';
import {
  ChevronFirst,
  ChevronLast,
  Circle,
  History,
  Pause,
  Play,
  Repeat,
  RotateCcw,
  Square,
  StepBack,
  StepForward,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { hasData } from '../../../core/project/traits.ts';
import { formatFrameRate } from '../../../core/time/frameRate.ts';
import { formatTimecode } from '../../../core/time/timecode.ts';
import { run } from '../../engine/commands.ts';
import { useProject, useStatus } from '../../engine/state.ts';
import { performAction, useKeyHint } from '../../services/actions.ts';
import { playForward, recordTake } from '../../services/recording.ts';
import { Button, IconButton, onOff, Toggle } from '../../ui/Button.tsx';
import { CommitField, NumberField } from '../../ui/fields.tsx';
import { Divider, LiveText } from '../../ui/Panel.tsx';
import { Ruler } from './Ruler.tsx';
import { TimecodeMenu } from './TimecodeMenu.tsx';

export function Timeline(): ReactNode {
  const { firstFrame, lastFrame, frameRate } = useProject((project) => project.scene);
  const anyTake = useProject(({ takes }) => Object.values(takes).some(hasData));
  const { playing, recording, loop, live } = useStatus((status) => status);
  const recordHint = useKeyHint('transport.record', 'Records one take from the first frame');
  const reviewHint = useKeyHint('transport.review', 'Plays the chosen take from the first frame');

  return (
    <>
      <div className="transport">
        <div className="row">
          <LiveText className="timecode" text={({ frame }) => formatTimecode(frame, frameRate)} />
          <span className="hint">Frame</span>
          <LiveText className="frame-number" testId="frame" text={({ frame }) => String(frame)} />
        </div>
        <div className="row transport-buttons">
          <IconButton
            icon={ChevronFirst}
            label="First frame"
            isDisabled={recording}
            onPress={() => run('GoToFrame', firstFrame)}
          />
          <IconButton
            icon={StepBack}
            label="Previous frame"
            isDisabled={recording}
            onPress={() => run('PreviousFrame')}
          />
          <IconButton
            icon={playing ? Pause : Play}
            label={playing ? 'Pause' : 'Play forward'}
            variant="normal"
            className="play-button"
            onPress={() => (playing ? run('Pause') : playForward())}
          />
          <IconButton icon={StepForward} label="Next frame" isDisabled={recording} onPress={() => run('NextFrame')} />
          <IconButton
            icon={ChevronLast}
            label="Last frame"
            isDisabled={recording}
            onPress={() => run('GoToFrame', lastFrame)}
          />
          <Toggle iconOnly icon={Repeat} label="Loop" on={loop} onChange={(on) => run('Loop', onOff(on))} />
          <Divider />
          <Button icon={recording ? Square : Circle} className="record-button" hint={recordHint} onPress={recordTake}>
            {recording ? 'Stop' : 'Record take'}
          </Button>
          <Button
            icon={RotateCcw}
            hint={reviewHint}
            isDisabled={!anyTake || recording}
            onPress={() => run('ReviewTake')}
          >
            Play back
          </Button>
          <Button
            icon={History}
            hint="Turns what you just rehearsed into a take"
            isDisabled={!live || recording}
            onPress={() => performAction('transport.keep')}
          >
            Keep that
          </Button>
        </div>
        <div className="row transport-range">
          <TimecodeMenu />
          <label className="row">
            <span className="hint">Start</span>
            <NumberField value={firstFrame} disabled={recording} onCommit={(frame) => run('FirstFrame', frame)} />
          </label>
          <label className="row">
            <span className="hint">End</span>
            <NumberField value={lastFrame} onCommit={(frame) => run('LastFrame', frame)} />
          </label>
          <label className="row">
            <span className="hint">FPS</span>
            <CommitField
              className="number"
              value={formatFrameRate(frameRate)}
              disabled={recording}
              onCommit={(rate) => run('ChangeFrameRate', rate.replace(',', '.'))}
            />
          </label>
        </div>
      </div>
      <Ruler />
    </>
  );
}
