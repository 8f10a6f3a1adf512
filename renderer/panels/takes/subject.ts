/** A pass and a trait's take in the one form that the rows and the keyboard act on. */
import { listed } from '../../../core/base/words.ts';
import {
  ownTakes,
  passesInOrder,
  passLabel,
  passSlate,
  passTakes,
  type PassChoice,
} from '../../../core/project/passes.ts';
import { takeSlate } from '../../../core/project/passNames.ts';
import type { Pass, Project, Take } from '../../../core/project/project.ts';
import { canSolve } from '../../../core/project/recipe.ts';
import { hasData, traitName } from '../../../core/project/traits.ts';
import { gapsWithin } from '../../../core/take/gaps.ts';
import { passSummary, type PassSummary } from '../../../core/take/passSummary.ts';
import { call, run } from '../../engine/commands.ts';
import { notify } from '../../services/notices.ts';
import { solveAgain, solvePassAgain } from '../../services/solving.ts';
import { onOff } from '../../ui/Button.tsx';
import { useBaking } from './BakeDialog.tsx';
import type { Entry } from './rows.ts';

export type Label = 'scene' | 'shot' | 'note';

export interface Subject extends Omit<PassSummary, 'thumbnail'>, Pick<Take, Label | 'date' | 'timecode' | 'speed'> {
  id: string;
  /** Completes a control's label: "Choose …". */
  which: string;
  /** Closed, and not empty. */
  finished: boolean;
  /** A trait of it is locked, and so is everything about it. */
  traitLocked: boolean;
  solvable: boolean;
  choosable: boolean;
  choice: 'chosen' | 'part' | 'none';
  choose(): unknown;
  rate(stars: number): unknown;
  label(field: Label, text: string): unknown;
  lock(on: boolean): unknown;
  duplicate(): unknown;
  solve(): unknown;
  bake(): unknown;
  remove(): unknown;
}

export function canChange({ locked, traitLocked, open }: Subject): boolean {
  return !locked && !traitLocked && !open;
}

/** Says so if versions go with it, since they may be out of sight. */
async function deletePass(project: Project, pass: Pass): Promise<void> {
  const versions = passesInOrder(project).filter(({ family, version }) => family === pass.family && version > 0);
  if ((await run('DeletePass', pass.id)) === undefined || pass.version > 0 || versions.length === 0) return;
  notify('info', `Deleted take ${passSlate(pass)} with ${listed(versions.map(passLabel))}. Undo brings them back.`);
}

function passSubject(project: Project, pass: Pass, { pass: chosen, mixed, from }: PassChoice): Subject {
  const { id, scene, shot, note, date } = pass;
  const [takes, summary] = [passTakes(project, pass), passSummary(project, pass)];
  return {
    ...{ ...summary, id, scene, shot, note, date, speed: takes[0].speed },
    which: `take ${passSlate(pass)}`,
    timecode: takes.find(({ start }) => start === summary.start)?.timecode ?? null,
    finished: !summary.open,
    traitLocked: ownTakes(project, pass).some(({ trait }) => project.traits[trait].locked),
    solvable: takes.some(canSolve),
    choosable: true,
    choice: chosen === pass ? 'chosen' : mixed && from.includes(pass) ? 'part' : 'none',
    choose: () => run('ChoosePass', id),
    rate: (stars) => run('RatePass', stars, id),
    label: (field, text) => run('LabelPass', id, field, text),
    lock: (on) => run('LockPass', id, onOff(on)),
    duplicate: () => run('DuplicatePass', id),
    solve: () => solvePassAgain(id),
    bake: () =>
      useBaking.setState({
        order: {
          name: `take ${passLabel(pass)}`,
          traits: takes.map(({ trait }) => traitName(project, project.traits[trait])),
          bake: (...tolerances) => call('BakePass', id, ...tolerances),
        },
      }),
    remove: () => deletePass(project, pass),
  };
}

function traitSubject(project: Project, take: Take): Subject {
  const trait = project.traits[take.trait];
  const [name, { number, start, end }] = [traitName(project, trait), take];
  const which = `take ${takeSlate(project, take)} of ${name}`;
  return {
    ...{ ...take, which, gaps: gapsWithin(take.gaps, start, end) },
    finished: hasData(take) && !take.open,
    traitLocked: trait.locked,
    solvable: canSolve(take),
    choosable: !trait.locked,
    choice: trait.take === take.id ? 'chosen' : 'none',
    choose: () => run('ChooseTake', name, number),
    rate: (stars) => run('RateTake', stars, name, number),
    label: (field, text) => run('LabelTake', name, number, field, text),
    lock: (on) => run('LockTake', name, number, onOff(on)),
    duplicate: () => run('DuplicateTake', name, number),
    solve: () => solveAgain(name, number),
    bake: () =>
      useBaking.setState({
        order: { name: which, traits: [name], bake: (...tolerances) => call('BakeTake', name, number, ...tolerances) },
      }),
    remove: () => run('DeleteTake', name, number),
  };
}

export function subjectOf(project: Project, entry: Entry, choice: PassChoice): Subject {
  return entry.kind === 'pass' ? passSubject(project, entry.pass, choice) : traitSubject(project, entry.take);
}
