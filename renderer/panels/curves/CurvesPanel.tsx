import './curves.css';
import { useEffect, useMemo, type ReactNode } from 'react';
import { passShowing } from '../../../core/project/passEdits.ts';
import { passSlate } from '../../../core/project/passes.ts';
import { stepNames, takeSlate } from '../../../core/project/passNames.ts';
import type { Project, Take } from '../../../core/project/project.ts';
import { canSolve } from '../../../core/project/recipe.ts';
import { chosenTake, hasData, traitName } from '../../../core/project/traits.ts';
import { recordedChannels } from '../../../core/take/recordedChannels.ts';
import { framesPerSecond } from '../../../core/time/frameRate.ts';
import { useProject } from '../../engine/state.ts';
import { useFocusedTrait } from '../../services/focus.ts';
import { Empty } from '../../ui/Panel.tsx';
import { CurveCanvas } from './CurveCanvas.tsx';
import { limited, setCurveState, useCurveState } from './curveState.ts';
import { PointTools, RangeTools } from './CurveTools.tsx';
import { colourOf, VIEW_MARGIN, type Channel } from './plot.ts';
import type { Shown } from './shown.ts';
import { useCurves } from './useCurves.ts';

function ChannelToggles({ channels }: { channels: Channel[] }): ReactNode {
  const hidden = useCurveState((state) => state.hidden);
  const show = (name: string, on: boolean): void =>
    setCurveState({ hidden: on ? hidden.filter((other) => other !== name) : [...hidden, name] });
  return (
    <div className="take-curve-channels" role="group" aria-label="Channels">
      {channels.map((channel) => (
        <label key={channel.name} className="row" style={{ accentColor: colourOf(channel) }}>
          <input
            type="checkbox"
            checked={!hidden.includes(channel.name)}
            onChange={(event) => show(channel.name, event.target.checked)}
          />
          {channel.label}
        </label>
      ))}
    </div>
  );
}

function titleOf(project: Project, take: Take): string {
  const steps = stepNames([take]).join(', ') || (take.editedFrom === null ? '' : 'edited');
  const slate = takeSlate(project, take, (own) => passSlate(passShowing(project, take) ?? own));
  return `take ${slate}${steps && ` (${steps})`}`;
}

function TakeCurves({ project, take }: { project: Project; take: Take }): ReactNode {
  const { view, hidden, point, preview } = useCurveState();
  const trait = project.traits[take.trait];
  const item = project.items[trait.item];
  const name = traitName(project, trait);
  const fps = framesPerSecond(project.scene.frameRate);
  const [first, last] = [take.start * fps, take.end * fps];
  const margin = Math.max(1, (last - first) * VIEW_MARGIN);
  const channels = recordedChannels(project, take);
  const solving = useMemo(() => [take.id, trait.graph, item, fps], [take.id, trait.graph, item, fps]);
  const title = useMemo(() => titleOf(project, take), [project, take]);
  const shown: Shown = {
    ...{ name, take, fps, title },
    visible: channels.filter((channel) => !hidden.includes(channel.name)),
    frames: [Math.ceil(first - 1e-6) + 0, Math.floor(last + 1e-6)],
    view: view ?? limited([first - margin, last + margin]),
    previewVersion: preview && canSolve(take) ? solving : undefined,
  };
  // A sliver of time, since rounding can put the take's own last frame a hair outside it.
  const frame = point?.frame ?? 0;
  const { curves } = useCurves('GetCurves', point ? take.recording : undefined, name, [frame - 1e-7, frame + 1e-7], 1);
  const fresh = curves && Math.abs(curves.first - frame) < 1e-3;
  const pointValue = (point && fresh ? curves.channels[point.channel]?.min[0] : undefined) ?? undefined;

  const subject = take.editedFrom ?? take.id;
  useEffect(() => {
    if (useCurveState.getState().subject !== subject) setCurveState({ subject, view: null, range: null, point: null });
  }, [subject]);

  return (
    <div className="take-curves">
      <RangeTools shown={shown} />
      <div className="take-curve-body">
        <ChannelToggles channels={channels} />
        <CurveCanvas shown={shown} pointValue={pointValue} />
      </div>
      <PointTools shown={shown} pointValue={pointValue} />
    </div>
  );
}

export function CurvesPanel(): ReactNode {
  const project = useProject((whole) => whole);
  const trait = useFocusedTrait();
  const take = trait && chosenTake(project, trait);
  if (take?.open) return <Empty title="Recording" text="The curves show when the take is finished." />;
  if (!take || !hasData(take))
    return <Empty title="No take to show" text="Pick a trait in the Studio, then record a take or choose one." />;
  return <TakeCurves key={take.trait} project={project} take={take} />;
}
