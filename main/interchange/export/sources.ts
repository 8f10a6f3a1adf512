import { UserError } from '../../../core/base/errors.ts';
import type { ExportOptions } from '../../../core/export/options.ts';
import { findPerformance, performanceTakes } from '../../../core/project/characters.ts';
import { findPass, passChoice, passesInOrder, passLabel, passSlate, passTakes } from '../../../core/project/passes.ts';
import { camerasOf } from '../../../core/project/passLenses.ts';
import {
  currentCamera,
  inOrder,
  type Pass,
  type Performance,
  type Project,
  type Take,
} from '../../../core/project/project.ts';
import { findTrait, hasData, takesOf, traitName } from '../../../core/project/traits.ts';
import type { Item } from '../../../core/scene/item.ts';
import { passMatches, takeMatches } from '../../../core/take/search.ts';
import {
  chosenTakes,
  takesBeside,
  withPass,
  withTake,
  type Playing,
  type TakeChoice,
} from '../../../core/take/takeStage.ts';
import { findTake } from '../../studio/takes.ts';

/** A choice of takes to export: a pass, one take with those beside it, a performance, or the chosen takes. */
export interface ExportSource extends Playing {
  /** The recorded takes that give it its own range and its slate. */
  takes: Take[];
  /** The pass that was asked for, or that the chosen takes make up. */
  pass?: Pass;
  /** The number of the pass or take that was asked for, or the performance's name. */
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
  const item = project.items[project.traits[take.trait].item];
  const takes = takesBeside(project, take).filter(hasData);
  return { ...withTake(project, take), takes, label: String(take.number), name: `Take ${take.number}`, item };
}

/** Its item is the camera that it moves, the one looked through if there are several. */
function ofPass(project: Project, pass: Pass): ExportSource {
  const takes = passTakes(project, pass).filter(hasData);
  if (takes.length === 0) throw new UserError(`Take ${passSlate(pass)} is empty.`);
  const cameras = camerasOf(
    project,
    takes.map(({ trait }) => trait),
  );
  const item =
    cameras.find((camera) => camera === currentCamera(project)) ??
    cameras.at(0) ??
    project.items[project.traits[takes[0].trait].item];
  return { ...withPass(project, pass), takes, pass, label: passLabel(pass), name: `Take ${passLabel(pass)}`, item };
}

/** Plays as it would after `ChoosePerformance`, but locked traits take part too. */
function ofPerformance(project: Project, performance: Performance): ExportSource {
  const own = new Map(performanceTakes(project, performance).map(([trait, take]) => [trait.id, take]));
  const choice: TakeChoice = (trait) => {
    const take = own.get(trait.id);
    return chosenTakes(project)(take === undefined ? trait : { ...trait, take });
  };
  const takes = playedTakes(project, choice).filter(({ trait }) => own.has(trait));
  return { project, choice, takes, label: performance.name, name: performance.name };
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

function namedPasses(project: Project, { passes = [], passSearch }: ExportOptions): Pass[] {
  const all = passesInOrder(project);
  const named =
    passes === 'all' ? some(all, 'The project has no take.') : passes.map((name) => findPass(project, name));
  if (passSearch === undefined) return named;
  const found = all.filter((pass) => passMatches(project, pass, passSearch));
  return [...named, ...some(found, `No recorded take matches ${JSON.stringify(passSearch)}.`)];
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
    ...[...new Set(namedPasses(project, options))].map((pass) => ofPass(project, pass)),
    ...[...allTakes, ...(search === undefined ? [] : foundTakes(project, search))].map((take) => ofTake(project, take)),
    ...[...new Set(allPerformances)].map((performance) => ofPerformance(project, performance)),
  ];
  const choice = chosenTakes(project);
  return sources.length > 0
    ? sources
    : [{ project, choice, takes: playedTakes(project, choice), pass: passChoice(project).pass }];
}
