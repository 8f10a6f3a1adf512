import { layeredTakes, ownTakes, passFamilies, passOf, passTakes } from '../../../core/project/passes.ts';
import type { Pass, Project, Take } from '../../../core/project/project.ts';
import { hasData } from '../../../core/project/traits.ts';
import { passMatches, takeMatches } from '../../../core/take/search.ts';

export const ROW_HEIGHT = 40;

interface Placed {
  /** A pass's id, or else unique among the rows. */
  key: string;
  /** From 1. */
  level: number;
}
export type PassEntry = Placed & { kind: 'pass'; pass: Pass; open: boolean; hasVersions: boolean };
/** One trait's take, under a pass that plays it. An empty take stands under none. */
export type TraitEntry = Placed & { kind: 'trait'; take: Take; under: Pass | undefined };
export type Entry = PassEntry | TraitEntry;

export interface Filter {
  query: string;
  /** A trait's id. */
  trait: string | undefined;
}

export interface Listing {
  /** Newest first. */
  groups: (Pass[] | Take)[];
  /** The takes before filtering, not counting versions. */
  total: number;
}

/** A take stays with all its versions if one of them, or one of their traits' notes, matches. */
export function listTakes(project: Project, { query, trait }: Filter): Listing {
  const families = passFamilies(project);
  const empty = Object.values(project.takes).filter((take) => !passOf(project, take) || !(take.open || hasData(take)));
  const all = query.trim() === '';
  const fits = (take: Take): boolean => trait === undefined || take.trait === trait;
  const noted = (pass: Pass): Pass => {
    const notes = [pass, ...ownTakes(project, pass)].map(({ note }) => note);
    return { ...pass, note: notes.join('\n') };
  };
  const wanted = (pass: Pass): boolean =>
    ownTakes(project, pass).some(fits) && (all || passMatches(project, noted(pass), query));
  const groups = [
    ...families.filter((family) => family.some(wanted)),
    ...empty.filter((take) => fits(take) && (all || takeMatches(project, take, query))),
  ];
  const date = (group: Pass[] | Take): number => (Array.isArray(group) ? group[0] : group).date;
  return { groups: groups.sort((a, b) => date(a) - date(b)).reverse(), total: families.length + empty.length };
}

/** Each take is followed by its versions, and each of those that is open by its traits. */
export function entriesOf(project: Project, { groups }: Listing, opened: readonly string[]): Entry[] {
  return groups.flatMap((group): Entry[] => {
    if (!Array.isArray(group)) return [{ kind: 'trait', key: group.id, level: 1, take: group, under: undefined }];
    return group.flatMap((pass, place): Entry[] => {
      const [level, open] = [place === 0 ? 1 : 2, opened.includes(pass.id)];
      const takes = open ? [passTakes, ownTakes, layeredTakes].flatMap((some) => some(project, pass)) : [];
      return [
        { kind: 'pass', key: pass.id, level, pass, open, hasVersions: place === 0 && group.length > 1 },
        ...[...new Set(takes)].map((take): Entry => ({
          kind: 'trait',
          key: `${pass.id} ${take.id}`,
          level: level + 1,
          take,
          under: pass,
        })),
      ];
    });
  });
}
