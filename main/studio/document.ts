import { applyPatches, enablePatches, freeze, produce, produceWithPatches, type Patch } from 'immer';
import { UserError } from '../../core/base/errors.ts';
import { Signal } from '../../core/base/signal.ts';
import type { NodeTypes } from '../../core/graph/nodeType.ts';
import { changesBetween, type Change } from '../../core/project/changes.ts';
import type { Project } from '../../core/project/project.ts';
import { checkEdit } from '../../core/project/rules.ts';

enablePatches();

/** Changes a draft of the project in place. */
export type Recipe = (draft: Project) => void;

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

export const MAX_UNDO_STEPS = 500;

/** The open project and its history. An edit that throws or breaks a rule changes nothing. */
export class ProjectDocument {
  readonly changed = new Signal<Change[]>();
  readonly #nodeTypes: NodeTypes;
  readonly #done: Step[] = [];
  #undone: Step[] = [];
  #project: Project;

  constructor(project: Project, nodeTypes: NodeTypes) {
    this.#project = freeze(project, true);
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
    const [next, redo, undo] = produceWithPatches(this.#project, (draft) => void recipe(draft));
    if (redo.length === 0) return;
    this.#checkedMove(next, () => {
      this.#undone = [];
      const last = this.#done.at(-1);
      if (last?.gesture === origin.gesture) {
        last.redo = last.redo.concat(redo);
        last.undo = undo.concat(last.undo);
      } else if (this.#done.push({ ...origin, redo, undo }) > MAX_UNDO_STEPS) {
        this.#done.shift();
      }
    });
  }

  /** A change outside the history: a master switch, or a take being recorded, which Undo must never remove. */
  amend(recipe: Recipe): void {
    this.#move(produce(this.#project, (draft) => void recipe(draft)));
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
    const next = applyPatches(this.#project, step[direction]);
    this.#checkedMove(next, () => void to.push(...from.splice(-1)));
  }

  #checkedMove(next: Project, keepHistory: () => void): void {
    const changes = changesBetween(this.#project, next);
    checkEdit(this.#project, next, changes, this.#nodeTypes);
    keepHistory();
    this.#move(next, changes);
  }

  #move(next: Project, changes = changesBetween(this.#project, next)): void {
    if (changes.length === 0) return;
    this.#project = next;
    this.changed.emit(changes);
  }
}
