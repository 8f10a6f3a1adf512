import { ownTakes, passTakes } from '../project/passes.ts';
import type { Pass, Project } from '../project/project.ts';
import { gapsWithin, type Gap } from './gaps.ts';

/** What a pass's takes say together. Times are timeline seconds, and those of an open take lag. */
export interface PassSummary {
  start: number;
  end: number;
  rating: number;
  locked: boolean;
  open: boolean;
  recovered: boolean;
  gaps: Gap[];
  filled: Gap[];
  devices: string[];
  /** An asset's id. */
  thumbnail: string | null;
}

export function passSummary(project: Project, pass: Pass): PassSummary {
  const [takes, own] = [passTakes(project, pass), ownTakes(project, pass)];
  const spans = (field: 'gaps' | 'filled'): Gap[] =>
    gapsWithin(
      takes.flatMap((take) => gapsWithin(take[field], take.start, take.end)),
      -Infinity,
      Infinity,
    );
  return {
    start: Math.min(...takes.map(({ start }) => start)),
    end: Math.max(...takes.map(({ end }) => end)),
    rating: Math.max(0, ...own.map(({ rating }) => rating)),
    locked: own.every(({ locked }) => locked),
    open: own.some(({ open }) => open),
    recovered: takes.some(({ recovered }) => recovered),
    gaps: spans('gaps'),
    filled: spans('filled'),
    devices: [...new Set(takes.flatMap(({ devices }) => devices))],
    thumbnail: own.findLast(({ thumbnail }) => thumbnail !== null)?.thumbnail ?? null,
  };
}
