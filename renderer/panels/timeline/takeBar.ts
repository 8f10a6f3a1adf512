import { openPass, passChoice, passSlate, passTakes } from '../../../core/project/passes.ts';
import { mixName } from '../../../core/project/passNames.ts';
import type { Project, Take } from '../../../core/project/project.ts';
import { chosenTake, hasData } from '../../../core/project/traits.ts';
import { countGaps, gapsWithin, type Gap } from '../../../core/take/gaps.ts';

export interface TakeBar extends Pick<Take, 'start' | 'end' | 'open' | 'gaps' | 'filled'> {
  text: string;
  mixed: boolean;
}

/** The take being recorded, or else the chosen one, or else the mix. */
export function takeBarOf(project: Project): TakeBar | undefined {
  const choice = passChoice(project);
  const recorded = openPass(project);
  const pass = recorded ?? choice.pass;
  const takes = pass
    ? passTakes(project, pass)
    : Object.values(project.traits)
        .map((trait) => chosenTake(project, trait))
        .filter(hasData);
  if (takes.length === 0) return undefined;
  const [gaps, filled] = (['gaps', 'filled'] as const).map((field): Gap[] => {
    const spans = takes.flatMap((take) => gapsWithin(take[field], take.start, take.open ? Infinity : take.end));
    return gapsWithin(spans, -Infinity, Infinity);
  });
  const words = [
    pass ? `Take ${passSlate(pass)}` : mixName(project, choice.from),
    gaps.length > 0 && countGaps(gaps),
    filled.length > 0 && `${filled.length} filled`,
  ];
  return {
    ...{ gaps, filled, open: recorded !== undefined, mixed: !pass },
    start: Math.min(...takes.map(({ start }) => start)),
    end: Math.max(...takes.map(({ end }) => end)),
    text: words.filter(Boolean).join(' · '),
  };
}
