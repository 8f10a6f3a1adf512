import { Maximize2, X, ZoomIn, ZoomOut } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { canSolve } from '../../../core/project/recipe.ts';
import { run } from '../../engine/commands.ts';
import { solveAgain } from '../../services/solving.ts';
import { Button, IconButton, Toggle } from '../../ui/Button.tsx';
import { NumberField, Select } from '../../ui/fields.tsx';
import { Divider, Toolbar } from '../../ui/Panel.tsx';
import { setCurveState, useCurveState, zoom } from './curveState.ts';
import { movePoint, nearestFrame, type Shown } from './shown.ts';

function Labelled({ text, ...field }: ComponentProps<typeof NumberField> & { text: string }): ReactNode {
  return (
    <label className="row hint">
      {text} <NumberField {...field} />
    </label>
  );
}

async function keepSolution(trait: string): Promise<void> {
  if (await solveAgain(trait)) setCurveState({ preview: false });
}

export function RangeTools({
  shown: { name, take, fps, frames, visible, previewVersion },
}: {
  shown: Shown;
}): ReactNode {
  const { range, smoothing, slip, speed } = useCurveState();
  const [first, last] = range ?? frames;
  const [from, to] = range ?? [take.start * fps, take.end * fps];
  const channels = visible.map((channel) => channel.name);
  const none = channels.length === 0;
  return (
    <Toolbar>
      <Labelled
        text="Range"
        label="First frame of the range"
        value={first}
        onCommit={(frame) => setCurveState({ range: [frame, Math.max(frame, last)] })}
      />
      <NumberField
        label="Last frame of the range"
        value={last}
        onCommit={(frame) => setCurveState({ range: [Math.min(first, frame), frame] })}
      />
      <IconButton icon={X} label="Clear the range" isDisabled={!range} onPress={() => setCurveState({ range: null })} />
      <Button hint="Keep only the range" isDisabled={!range} onPress={() => run('TrimTake', name, from, to)}>
        Trim
      </Button>
      <Button
        hint="Bridge the range in the channels on show, or else the marked gaps"
        isDisabled={range ? none : take.gaps.length === 0}
        onPress={() => (range ? run('FillTakeGaps', name, from, to, ...channels) : run('FillTakeGaps', name))}
      >
        {range ? 'Fill range' : 'Fill gaps'}
      </Button>
      <Divider />
      <Button
        hint="Smooth the range in the channels on show"
        isDisabled={none}
        onPress={() => run('SmoothTake', name, smoothing, from, to, ...channels)}
      >
        Smooth
      </Button>
      <NumberField
        label="Smoothing in seconds"
        step={0.1}
        value={smoothing}
        onCommit={(value) => setCurveState({ smoothing: value })}
      />
      <span className="hint">s</span>
      <Divider />
      <Button hint="Move the whole take in time" onPress={() => run('SlipTake', name, slip)}>
        Slip
      </Button>
      <NumberField label="Slip in frames" value={slip} onCommit={(value) => setCurveState({ slip: value })} />
      <span className="hint">frames</span>
      <Divider />
      <Button hint="Change the speed of the whole take" onPress={() => run('RetimeTake', name, speed)}>
        Retime
      </Button>
      <NumberField label="Speed" step={0.1} value={speed} onCommit={(value) => setCurveState({ speed: value })} />
      <span className="hint grow">×</span>
      {!canSolve(take) && <span className="hint">No raw tracks</span>}
      <Toggle
        label="Re-solve"
        hint="Draw what the trait's present graph would make of this performance"
        on={previewVersion !== undefined}
        isDisabled={!canSolve(take)}
        onChange={(preview) => setCurveState({ preview })}
      />
      <Button
        hint="Keep the preview as a new version of the take"
        isDisabled={previewVersion === undefined}
        onPress={() => keepSolution(name)}
      >
        Keep
      </Button>
    </Toolbar>
  );
}

export function PointTools({ shown, pointValue }: { shown: Shown; pointValue: number | undefined }): ReactNode {
  const { name, title, visible, frames, view } = shown;
  const { point, falloff } = useCurveState();
  const picked = visible.some((channel) => channel.name === point?.channel) ? point : null;
  return (
    <Toolbar>
      <Select
        label="Channel of the point"
        value={picked?.channel ?? ''}
        options={[
          { value: '', label: 'No point' },
          ...visible.map((channel) => ({ value: channel.name, label: channel.label })),
        ]}
        onChange={(channel) => setCurveState({ point: channel ? { channel, frame: point?.frame ?? frames[0] } : null })}
      />
      {picked ? (
        <Labelled
          text="At frame"
          value={picked.frame}
          onCommit={(frame) => setCurveState({ point: { ...picked, frame: nearestFrame(shown, frame) } })}
        />
      ) : (
        <span className="hint">
          Drag a curve to move it, or beside it to pick a range. Scroll to zoom, Alt-drag to pan.
        </span>
      )}
      {picked && pointValue !== undefined && (
        <>
          <Labelled
            text="Move to"
            value={picked.frame}
            onCommit={(frame) => movePoint(name, picked, pointValue, frame)}
          />
          <Labelled
            text="Value"
            className="wide"
            digits={4}
            step={0.01}
            value={pointValue}
            onCommit={(value) => movePoint(name, picked, value, picked.frame)}
          />
          <Labelled
            text="Fall-off"
            value={falloff}
            onCommit={(value) => setCurveState({ falloff: Math.max(1, value) })}
          />
          <span className="hint">frames</span>
        </>
      )}
      <span className="grow" />
      <span className="hint clip">
        {name}, {title}
      </span>
      <IconButton icon={ZoomOut} label="Zoom out" onPress={() => zoom(view, 2)} />
      <IconButton icon={ZoomIn} label="Zoom in" onPress={() => zoom(view, 0.5)} />
      <IconButton icon={Maximize2} label="Show the whole take" onPress={() => setCurveState({ view: null })} />
    </Toolbar>
  );
}
