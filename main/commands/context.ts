import { UserError } from '../../core/base/errors.ts';
import { findItem } from '../../core/project/build.ts';
import type { Project } from '../../core/project/project.ts';
import type { Item } from '../../core/scene/item.ts';
import type { ArgValues, CommandSpec, ResultOf } from '../../core/syntax/spec.ts';
import type { CommandRegistry } from '../base/commandRegistry.ts';
import type { EditOrigin, Plan, Recipe } from '../studio/document.ts';
import type { Session } from '../studio/session.ts';
import type { Studio } from '../studio/studio.ts';
import type { Workspace } from './workspace.ts';

/** What one run of a command works with. All its edits are one step of Undo. */
export class CommandContext {
  readonly workspace: Workspace;
  readonly commands: CommandRegistry<CommandContext>;
  readonly #origin: EditOrigin;

  constructor(workspace: Workspace, commands: CommandRegistry<CommandContext>, origin: EditOrigin) {
    this.workspace = workspace;
    this.commands = commands;
    this.#origin = origin;
  }

  get session(): Session {
    return this.workspace.session;
  }

  /** Which step of Undo its edits belong to. */
  get gesture(): string {
    return this.#origin.gesture;
  }

  get studio(): Studio {
    return this.session.studio;
  }

  get project(): Project {
    return this.session.project;
  }

  /** Makes an edit that can be undone. Return only plain values from the recipe: its draft ends with it. */
  edit<T>(recipe: (draft: Project) => T): T {
    let result: T | undefined;
    this.session.document.edit(this.#origin, (draft) => (result = recipe(draft)));
    return result as T;
  }

  /** Makes an edit that only adds items, under new ids. */
  addItems(items: readonly Item[]): void {
    this.session.document.addItems(this.#origin, items);
  }

  /** Makes a large edit as a job, over many turns of the engine. `lastCheck` may throw to call it off. */
  editInSlices<T>(label: string, plan: Plan<T>, lastCheck: () => void): Promise<T> {
    const { document } = this.session;
    return this.workspace.jobs.run(label, ({ signal }) =>
      document.editInSlices(this.#origin, plan, { signal, lastCheck }),
    );
  }

  /** For long work: gives what throws if another project has been opened since. */
  stillOpen(): () => void {
    const { session } = this;
    return () => {
      if (this.session !== session) throw new UserError('Another project was opened first.');
    };
  }

  /** Makes a change that is saved but is no step of Undo. */
  amend(recipe: Recipe): void {
    this.session.document.amend(recipe);
  }

  /** The item named, or else the selected one. */
  item(name: string | undefined): Item {
    if (name !== undefined) return findItem(this.project, name);
    const id = this.session.selection.at(-1);
    if (id === undefined) throw new UserError('No item is selected. Name one, or use SelectItem first.');
    return this.project.items[id];
  }
}

/** A handler for each command of a group, with the types that its declaration gives. */
export type Handlers<Specs extends Record<string, CommandSpec>> = {
  [Name in keyof Specs]: (
    context: CommandContext,
    ...args: ArgValues<Specs[Name]['args']> extends infer Values extends unknown[] ? Values : never
  ) => ResultOf<Specs[Name]> | Promise<ResultOf<Specs[Name]>>;
};
