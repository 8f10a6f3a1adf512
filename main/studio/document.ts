import type { Patch } from 'immer';
import { UserError } from '../../core/base/errors.ts';
import { Signal } from '../../core/base/signal.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import { changesBetween, type Change } from '../../core/project/changes.ts';
import { editable, edited, patched, withNewItems, type Edit, type Recipe } from '../../core/project/editing.ts';
import type { Project } from '../../core/project/project.ts';
import { checkEdit } from '../../core/project/rules.ts';
import type { Item } from '../../core/scene/item.ts';
import { atOnce, inSlices } from '../base/slices.ts';

export type { Recipe };

export interface EditOrigin {
  /** What Undo calls it. */
  label: string;
  /** Neighbouring edits with the same gesture are one step. */
  gesture: string;
}

interface Step extends EditOrigin {
  redo: Patch[];
  undo: Patch[];
}

/** Gives the recipes of one large edit, each short, and then its result. It may be asked more than once. */
export type Plan<Result> = () => Generator<Recipe, Result>;

export const MAX_UNDO_STEPS = 500;
const CHANGES_PER_CHECK = 1000;
/** After so many other edits have come between, a large edit is made in one go. */
const MAX_RESTARTS = 5;

/** The open project and its history. An edit that throws or breaks a rule changes nothing. */
export class ProjectDocument {
  readonly changed = new Signal<Change[]>();
  readonly #nodeTypes: NodeTypes;
  readonly #done: Step[] = [];
  #undone: Step[] = [];
  #project: Project;

  constructor(project: Project, nodeTypes: NodeTypes) {
    this.#project = editable(project);
    this.#nodeTypes = nodeTypes;
  }

  get project(): Project {
    return this.#project;
  }

  get undoLabel(): string | null {
    return this.#done.at(-1)?.label ?? null;
  }

  get redoLabel(): string | null {
    return this.#undone.at(-1)?.label ?? null;
  }

  /** A user's edit, which can be undone. */
  edit(origin: EditOrigin, recipe: Recipe): void {
    this.#make(origin, edited(this.#project, recipe));
  }

  /** An edit that only adds items, under new ids. */
  addItems(origin: EditOrigin, items: readonly Item[]): void {
    this.#make(origin, withNewItems(this.#project, items));
  }

  /**
   * An edit too large for one turn of the engine. It is built on the side and then made at once, so nothing ever sees a
   * part of it. If the project changes meanwhile, it is built again. `lastCheck` may throw to call it off.
   */
  async editInSlices<Result>(
    origin: EditOrigin,
    plan: Plan<Result>,
    { signal, lastCheck }: { signal?: AbortSignal; lastCheck?: () => void } = {},
  ): Promise<Result> {
    for (let restarts = 0; ; restarts++) {
      const before = this.#project;
      const steps = this.#building(before, plan);
      const { edit, changes, result } = restarts < MAX_RESTARTS ? await inSlices(steps, signal) : atOnce(steps);
      signal?.throwIfAborted();
      lastCheck?.();
      if (this.#project !== before) continue;
      if (changes.length > 0) this.#commit(origin, edit, changes);
      return result;
    }
  }

  /** A change outside the history: a master switch, or a take being recorded, which Undo must never remove. */
  amend(recipe: Recipe): void {
    this.#move(edited(this.#project, recipe).project);
  }

  /** Keeps Undo and Redo from adding or removing a take, now that it holds a performance. */
  pinTake(id: string): void {
    const spares = ({ path }: Patch): boolean => path.length !== 2 || path[0] !== 'takes' || path[1] !== id;
    for (const step of [...this.#done, ...this.#undone]) {
      step.undo = step.undo.filter(spares);
      step.redo = step.redo.filter(spares);
    }
  }

  undo(): void {
    this.#travel('undo', this.#done, this.#undone);
  }

  redo(): void {
    this.#travel('redo', this.#undone, this.#done);
  }

  #travel(direction: 'undo' | 'redo', from: Step[], to: Step[]): void {
    const step = from.at(-1);
    if (!step) throw new UserError(`There is nothing to ${direction}.`);
    const next = patched(this.#project, step[direction]);
    const changes = this.#checked(next);
    to.push(...from.splice(-1));
    this.#move(next, changes);
  }

  *#building<Result>(
    before: Project,
    plan: Plan<Result>,
  ): Generator<void, { edit: Edit; changes: Change[]; result: Result }> {
    const edits: Edit[] = [];
    const recipes = plan();
    let project = before;
    let next = recipes.next();
    for (; !next.done; next = recipes.next()) {
      edits.push(edited(project, next.value));
      project = edits[edits.length - 1].project;
      yield;
    }
    const changes = changesBetween(before, project);
    for (let first = 0; first < changes.length; first += CHANGES_PER_CHECK) {
      yield;
      checkEdit(before, project, changes.slice(first, first + CHANGES_PER_CHECK), this.#nodeTypes);
    }
    const [redo, undo] = [edits.flatMap((edit) => edit.redo), edits.reverse().flatMap((edit) => edit.undo)];
    yield;
    return { edit: { project, redo, undo }, changes, result: next.value };
  }

  #make(origin: EditOrigin, edit: Edit): void {
    if (edit.redo.length > 0) this.#commit(origin, edit, this.#checked(edit.project));
  }

  #checked(next: Project): Change[] {
    const changes = changesBetween(this.#project, next);
    checkEdit(this.#project, next, changes, this.#nodeTypes);
    return changes;
  }

  #commit(origin: EditOrigin, { project, redo, undo }: Edit, changes: Change[]): void {
    this.#undone = [];
    const last = this.#done.at(-1);
    if (last?.gesture === origin.gesture) {
      last.redo = last.redo.concat(redo);
      last.undo = undo.concat(last.undo);
    } else if (this.#done.push({ ...origin, redo, undo }) > MAX_UNDO_STEPS) {
      this.#done.shift();
    }
    this.#move(project, changes);
  }

  #move(next: Project, changes = changesBetween(this.#project, next)): void {
    if (changes.length === 0) return;
    this.#project = next;
    this.changed.emit(changes);
  }
}
