/** Changes to passes. Each reads `project` and writes to a draft of it, since reading a draft is slow. */
import { UserError } from '../base/errors.ts';
import { nextPassNumber, ownTakes, passChoice, passesInOrder, passOf, passSlate } from './passes.ts';
import { playedTakesOf, slateKey } from './passes.ts';
import { lensNotes, restoredLenses } from './passLenses.ts';
import { newId, nextOrder, passSchema, type Pass, type Project, type Scene, type Take } from './project.ts';
import { traitName } from './traits.ts';

function add(draft: Project, project: Project, fields: Partial<Pass>): Pass {
  const id = newId();
  // The lenses are shared and not parsed, since they may hold many keys.
  const parsed = passSchema.parse({ family: id, ...fields, lenses: {}, id, order: nextOrder(project.passes) });
  const pass = { ...parsed, lenses: fields.lenses ?? {} };
  draft.passes[id] = pass;
  draft.passState.chosen = id;
  return pass;
}

/** Adds a pass under the next number of the slate, as the chosen one. The caller gives it its takes. */
export function addPass(draft: Project, project: Project, fields: Partial<Pass>): Pass {
  return add(draft, project, { ...fields, ...project.scene.slate, number: nextPassNumber(project) });
}

export function familyOf(project: Project, { family }: Pass): Pass[] {
  return Object.values(project.passes).filter((pass) => pass.family === family);
}

/** Adds a version that plays what `base` plays, until the caller gives it takes of its own. */
export function addVersion(draft: Project, project: Project, base: Pass, fields: Partial<Pass>): Pass {
  const version = Math.max(fields.version ?? 0, ...familyOf(project, base).map((pass) => pass.version + 1));
  const beside = playedTakesOf(project, base).map(({ id }) => id);
  return add(draft, project, { ...base, note: '', beside, ...fields, version });
}

/** The pass in which the user sees a take: the chosen version if that shares it, or else its own. */
export function passShowing(project: Project, take: Take): Pass | undefined {
  const [own, { pass: chosen }] = [passOf(project, take), passChoice(project)];
  return chosen && chosen.family === own?.family && playedTakesOf(project, chosen).includes(take) ? chosen : own;
}

/** Returns what the user should know. Locked traits stay as they are. */
export function choosePass(draft: Project, project: Project, pass: Pass): string[] {
  const { items, traits } = restoredLenses(project, pass);
  const locked = new Set<string>();
  const set = (id: string, fields: object): void => {
    if (project.traits[id].locked) locked.add(traitName(project, project.traits[id]));
    else Object.assign(draft.traits[id], fields);
  };
  for (const { id, take, frozen } of traits) set(id, { take, frozen });
  for (const { id, trait } of playedTakesOf(project, pass))
    if (project.traits[trait].take !== id) set(trait, { take: id });
  for (const { id, values, envelopes } of items) Object.assign(draft.items[id], { values, envelopes });
  draft.passState.chosen = pass.id;
  return [...[...locked].map((name) => `${name} is locked, and stays as it was.`), ...lensNotes(project, pass)];
}

/** Moves a pass and its versions to a scene and shot, under the next number there unless one is given. */
export function slatePass(draft: Project, project: Project, pass: Pass, slate: Scene['slate'], wanted?: number): void {
  const there = passesInOrder(project).filter(
    (other) => other.family !== pass.family && slateKey(other) === slateKey(slate),
  );
  const stays = slateKey(pass) === slateKey(slate);
  const number = wanted ?? (stays ? pass.number : Math.max(0, ...there.map((other) => other.number)) + 1);
  const rival = there.find((other) => other.number === number);
  if (rival) throw new UserError(`There is already a take ${passSlate(rival)}.`);
  for (const { id } of familyOf(project, pass)) Object.assign(draft.passes[id], slate, { number });
}

/** Keeps recordings from getting the numbers that passes have now. Call it outside Undo, around an edit that changes them. */
export function spendNumbers(draft: Project, project: Project): void {
  const { spent } = draft.passState;
  for (const pass of Object.values(project.passes)) {
    spent[slateKey(pass)] = Math.max(spent[slateKey(pass)] ?? 0, pass.number);
  }
}

/** Deletes the takes of passes. One that a remaining version shares becomes that version's own. */
export function deletePasses(draft: Project, project: Project, doomed: readonly Pass[]): void {
  const left = passesInOrder(project).filter((pass) => !doomed.includes(pass));
  const gone = new Set<string>();
  for (const pass of doomed) {
    for (const take of ownTakes(project, pass)) {
      const heir = left.find((other) => other.family === pass.family && playedTakesOf(project, other).includes(take));
      if (heir) draft.takes[take.id].pass = heir.id;
      else if (gone.add(take.id)) delete draft.takes[take.id];
    }
  }
  for (const trait of Object.values(project.traits)) {
    if (trait.take !== null && gone.has(trait.take)) draft.traits[trait.id].take = null;
  }
}
