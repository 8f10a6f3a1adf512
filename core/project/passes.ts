/**
 * Reading passes. A pass is all that one press of Record made, which the interface calls a take. One whose takes are
 * all gone stays in the project for Undo, and counts only for its number. Give these functions no draft.
 * Lenses are in `passLenses.ts`, and length, rating and gaps in `core/take/passSummary.ts`.
 */
import { UserError } from '../base/errors.ts';
import { inOrder, type Pass, type Project, type Scene, type Take } from './project.ts';
import { chosenTake, hasData } from './traits.ts';

const indices = new WeakMap<Project['takes'], Map<string | null, Take[]>>();

function isPerformed(take: Take | undefined): take is Take {
  return take?.open === true || hasData(take);
}

/** Every take that was made for a pass, oldest first. A punch-in has two of a trait: as performed, then joined. */
export function ownTakes({ takes }: Project, { id }: Pass): readonly Take[] {
  let index = indices.get(takes);
  if (!index) {
    const all = Object.values(takes).filter(isPerformed);
    index = Map.groupBy(
      all.sort((a, b) => a.number - b.number),
      (take) => take.pass,
    );
    indices.set(takes, index);
  }
  return index.get(id) ?? [];
}

export function passOf(project: Project, take: Pick<Take, 'pass'> | undefined): Pass | undefined {
  return take && take.pass !== null ? project.passes[take.pass] : undefined;
}

/** What choosing a pass chooses, in the traits' order: its own takes, and those that it plays beside. */
export function playedTakesOf(project: Project, pass: Pass): Take[] {
  const beside = pass.beside.map((id) => project.takes[id]).filter(isPerformed);
  const byTrait = new Map([...beside, ...ownTakes(project, pass)].map((take) => [take.trait, take]));
  return [...byTrait.values()].sort((a, b) => project.traits[a.trait].order - project.traits[b.trait].order);
}

/** The takes that a pass consists of, one a trait. A version shares those that it left alone with its source. */
export function passTakes(project: Project, pass: Pass): Take[] {
  return playedTakesOf(project, pass).filter((take) => passOf(project, take)?.family === pass.family);
}

/** The takes of other passes that played while it was performed. */
export function layeredTakes(project: Project, pass: Pass): Take[] {
  return playedTakesOf(project, pass).filter((take) => passOf(project, take)?.family !== pass.family);
}

/** Oldest first, each pass followed by its versions. Where the pass itself is gone, its first version leads. */
export function passFamilies(project: Project): Pass[][] {
  const present = inOrder(project.passes).filter((pass) => ownTakes(project, pass).length > 0);
  return [...Map.groupBy(present, (pass) => pass.family).values()].sort(([a], [b]) => a.date - b.date);
}

/** The same as one list: 8, 9, 9.1, 9.2, 10. */
export function passesInOrder(project: Project): Pass[] {
  return passFamilies(project).flat();
}

/** `9`, or `9.1` for a version. */
export function passLabel({ number, version }: Pick<Pass, 'number' | 'version'>): string {
  return version === 0 ? String(number) : `${number}.${version}`;
}

/** `12 / B / 9.1`, without the parts that are empty. */
export function passSlate(pass: Pick<Pass, 'scene' | 'shot' | 'number' | 'version'>): string {
  return [pass.scene, pass.shot, passLabel(pass)].filter((part) => part !== '').join(' / ');
}

export function slateKey({ scene, shot }: Scene['slate']): string {
  return JSON.stringify([scene, shot]);
}

/** The number that the next recording gets. It is none that Undo or Redo could bring back. */
export function nextPassNumber(project: Project, slate = project.scene.slate): number {
  let highest = project.passState.spent[slateKey(slate)] ?? 0;
  for (const { scene, shot, number } of Object.values(project.passes)) {
    if (scene === slate.scene && shot === slate.shot) highest = Math.max(highest, number);
  }
  return highest + 1;
}

/** The pass that is being recorded. */
export function openPass(project: Project): Pass | undefined {
  return inOrder(project.passes).findLast((pass) => ownTakes(project, pass).some((take) => take.open));
}

export interface PassChoice {
  /** Undefined when nothing is chosen, or the choice is mixed. */
  pass: Pass | undefined;
  /** The chosen takes make up no one pass. */
  mixed: boolean;
  /** The passes that the chosen takes were made for, oldest first. */
  from: Pass[];
}

export function passChoice(project: Project): PassChoice {
  const chosen = Object.values(project.traits)
    .map((trait) => chosenTake(project, trait))
    .filter(isPerformed);
  const ids = new Set(chosen.map((take) => take.pass));
  const from = passesInOrder(project).filter(({ id }) => ids.has(id));
  const whole = from.filter((pass) =>
    playedTakesOf(project, pass).every((take) => project.traits[take.trait].take === take.id),
  );
  // Passes of different traits can be whole at once.
  const named = whole.find(({ id }) => id === project.passState.chosen);
  const covered = new Set(whole.flatMap((pass) => playedTakesOf(project, pass)));
  const pass = named ?? (chosen.every((take) => covered.has(take)) ? whole.at(-1) : undefined);
  return { pass, mixed: !pass && chosen.length > 0, from };
}

/** By its id, by its slate such as `12/B/9.1`, or by its number alone in the present scene and shot. */
export function findPass(project: Project, name: string): Pass {
  const all = passesInOrder(project);
  const plain = (slate: string): string => slate.replace(/\s*\/\s*/g, '/');
  const here = plain(passSlate({ ...project.scene.slate, number: 0, version: 0 })).slice(0, -1);
  const slates = [here + name, plain(name)];
  const having = (fold: (text: string) => string): Pass | undefined =>
    slates.flatMap((slate) => all.filter((pass) => fold(plain(passSlate(pass))) === fold(slate))).at(0);
  const pass = all.find(({ id }) => id === name) ?? having(String) ?? having((text) => text.toLowerCase());
  if (pass) return pass;
  const there = all.length > 0 ? `The latest is ${plain(passSlate(all[all.length - 1]))}` : 'None is recorded yet';
  throw new UserError(`There is no take ${JSON.stringify(name)}. ${there}.`);
}
