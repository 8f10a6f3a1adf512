/** What the interface calls passes, their versions and a choice of them. */
import { ownTakes, passLabel, passOf, passSlate, passTakes } from './passes.ts';
import type { Pass, Project, Take } from './project.ts';
import type { RecipeStep } from './recipe.ts';

const MOST_NAMED = 3;

/** `9.1` in the present scene and shot, and `12 / B / 9.1` in another. */
export function shortSlate(project: Project, pass: Pass): string {
  const { scene, shot } = project.scene.slate;
  return pass.scene === scene && pass.shot === shot ? passLabel(pass) : passSlate(pass);
}

/** `Scene 12 · Shot B`, without the parts that are empty. */
export function sceneAndShot({ scene, shot }: Pick<Pass, 'scene' | 'shot'>): string {
  return [scene && `Scene ${scene}`, shot && `Shot ${shot}`].filter(Boolean).join(' · ');
}

/** `Mixed: 1 + 3`, for the passes that a mixed choice draws on. */
export function mixName(project: Project, from: readonly Pass[]): string {
  const names = from.slice(0, MOST_NAMED).map((pass) => shortSlate(project, pass));
  if (from.length > MOST_NAMED) names.push(`${from.length - MOST_NAMED} more`);
  return `Mixed: ${from.length === 1 ? 'part of ' : ''}${names.join(' + ')}`;
}

/** Whether a take is a punch-in as it was performed, which another take of its pass joins to the rest. */
export function isUnjoined(project: Project, take: Take): boolean {
  const pass = passOf(project, take);
  const own = pass ? ownTakes(project, pass) : [];
  return own.includes(take) && own.findLast(({ trait }) => trait === take.trait) !== take;
}

/** A trait's take by its pass, as in `9.1` or `9.1 as performed`. An empty take has only its trait's number. */
export function takeSlate(project: Project, take: Take, name: (pass: Pass) => string = passSlate): string {
  const pass = passOf(project, take);
  if (!pass) return String(take.number);
  return isUnjoined(project, take) ? `${name(pass)} as performed` : name(pass);
}

function stepName(step: RecipeStep): string {
  if (step.kind === 'move') return step.move.speed === 1 ? 'slipped' : 'retimed';
  return { trim: 'trimmed', smooth: 'smoothed', fill: 'filled', key: 'reshaped', punch: 'punched in' }[step.kind];
}

/** What was done to a performance to make these takes of it, each kind of step once. */
export function stepNames(takes: readonly Take[]): string[] {
  return [...new Set(takes.flatMap(({ recipe }) => recipe?.steps.map(stepName) ?? []))];
}

/** Such as `Smoothed, trimmed`. Empty for a pass as it was recorded. */
export function howMade(project: Project, pass: Pass): string {
  const steps = stepNames(passTakes(project, pass));
  const words = {
    recorded: steps,
    kept: ['kept from rehearsal', ...steps],
    edited: steps.length > 0 ? steps : ['edited'],
    punched: [...new Set([...steps, 'punched in'])],
    solved: ['solved again', ...steps],
    copied: ['copy', ...steps],
  }[pass.made];
  return words.join(', ').replace(/^./, (letter) => letter.toUpperCase());
}
