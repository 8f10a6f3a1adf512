import { UserError } from '../../../core/base/errors.ts';
import type { ExportOptions } from '../../../core/export/options.ts';
import { findPerformance, performanceTakes } from '../../../core/project/characters.ts';
import { inOrder, type Performance, type Project, type Take } from '../../../core/project/project.ts';
import { findTrait, hasData, takesOf, traitName } from '../../../core/project/traits.ts';
import type { Item } from '../../../core/scene/item.ts';
import { takeMatches } from '../../../core/take/search.ts';
import { chosenTakes, withTake, type TakeChoice } from '../../../core/take/takeStage.ts';
import { findTake } from '../../studio/takes.ts';

/** A choice of takes to export: one take with its pass, a performance, or the chosen takes. */
export interface ExportSource {
  choice: TakeChoice;
  /** The recorded takes that give it its own range and its slate. */
  takes: Take[];
  /** The take's number or the performance's name. */
  label?: string;
  /** Of its animation. */
  name?: string;
  /** What a format that holds one item gets unless another is named. */
  item?: Item;
}

export function playedTakes(project: Project, choice: TakeChoice): Take[] {
  return inOrder(project.traits).map(choice).filter(hasData);
}

function ofTake(project: Project, take: Take): ExportSource {
  const choice = withTake(project, take);
  const beside = playedTakes(project, choice).filter(({ pass }) => pass !== null && pass === take.pass);
  const item = project.items[project.traits[take.trait].item];
  return { choice, takes: [take, ...beside], label: String(take.number), name: `Take ${take.number}`, item };
}

/** Plays as it would after `ChoosePerformance`, but locked traits take part too. */
function ofPerformance(project: Project, performance: Performance): ExportSource {
  const own = new Map(performanceTakes(project, performance).map(([trait, take]) => [trait.id, take]));
  const choice: TakeChoice = (trait) => {
    const take = own.get(trait.id);
    return chosenTakes(project)(take === undefined ? trait : { ...trait, take });
  };
  const takes = playedTakes(project, choice).filter(({ trait }) => own.has(trait));
  return { choice, takes, label: performance.name, name: performance.name };
}

function some<T>(found: T[], otherwise: string): T[] {
  if (found.length === 0) throw new UserError(otherwise);
  return found;
}

function namedTakes(project: Project, name: string, number: number | undefined): Take[] {
  const trait = findTrait(project, name);
  const title = traitName(project, trait);
  return number === undefined
    ? some(takesOf(project, trait).filter(hasData), `${title} has no recorded take.`)
    : some([findTake(project, trait, number)].filter(hasData), `Take ${number} of ${title} is empty.`);
}

function foundTakes(project: Project, search: string): Take[] {
  const all = inOrder(project.traits).flatMap((trait) => takesOf(project, trait));
  const found = all.filter((take) => hasData(take) && takeMatches(project, take, search));
  return some(found, `No recorded take matches ${JSON.stringify(search)}.`);
}

/** Never empty. */
export function exportSources(project: Project, options: ExportOptions): ExportSource[] {
  const { takes = [], search, performances = [] } = options;
  const allTakes = takes.flatMap(({ trait, number }) => namedTakes(project, trait, number));
  const allPerformances =
    performances === 'all'
      ? some(inOrder(project.performances), 'The project has no performance.')
      : performances.map((name) => findPerformance(project, name));
  const sources = [
    ...[...allTakes, ...(search === undefined ? [] : foundTakes(project, search))].map((take) => ofTake(project, take)),
    ...[...new Set(allPerformances)].map((performance) => ofPerformance(project, performance)),
  ];
  const choice = chosenTakes(project);
  return sources.length > 0 ? sources : [{ choice, takes: playedTakes(project, choice) }];
}
