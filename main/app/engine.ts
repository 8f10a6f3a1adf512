import type { Signal } from '../../core/base/signal.ts';
import type { StudioStatus } from '../../core/protocol/messages.ts';
import type { CommandRunner } from '../base/commandRunner.ts';
import { builtInCommands } from '../commands/builtIn.ts';
import { CommandContext } from '../commands/context.ts';
import type { Workspace } from '../commands/workspace.ts';
import { statusOf } from '../studio/status.ts';
import { assembleWorkspace, closeWorkspace, type WorkspaceParts } from './assemble.ts';

/** The groups and commands that read or copy takes, and so wait for those that are still being finished. */
const READ_TAKES = new Set([
  'Takes',
  'Passes',
  'Rehearsal',
  'Punch-in',
  'Curves',
  'Export',
  'SaveScene',
  'SaveSceneCopy',
]);

/** The studio without a window: a workspace, and the commands that act on it. */
export class Engine implements CommandRunner {
  readonly workspace: Workspace;
  readonly commands = builtInCommands();
  readonly statusChanged: Signal;
  #runs = 0;
  #closed: Promise<void> | undefined;

  private constructor(parts: WorkspaceParts) {
    this.workspace = assembleWorkspace(parts, this);
    this.statusChanged = this.workspace.projects.statusChanged;
  }

  /** Loads the user's plug-ins, opens a project that exists, and starts the user's device managers. */
  static async start(project: string, parts: WorkspaceParts): Promise<Engine> {
    const engine = new Engine(parts);
    const { workspace } = engine;
    const { nodeTypes, graphMenus, managerKinds, exportFormats, settingsSections } = workspace;
    const registries = { nodeTypes, graphMenus, managerKinds, exportFormats, settingsSections };
    await workspace.plugins.load({ ...registries, commands: engine.commands }, parts.clock);
    await workspace.projects.load(project);
    workspace.plugins.guardDrivers();
    await workspace.hub.start(parts.usualManagers);
    workspace.outputs.start(parts.resumeOutputs ?? true);
    if (parts.resumeOutputs ?? true) workspace.links.start();
    const tell = (): void =>
      parts.settings.warnings.splice(0).forEach((text) => workspace.notices.notify('warning', text));
    parts.settings.warned.on(tell);
    tell();
    return engine;
  }

  status(): StudioStatus {
    return statusOf(this.workspace.session);
  }

  /**
   * Runs a command. It takes effect before this returns, unless it is long work or waits for some; the promise resolves
   * once what it changed is on the disk. Neighbouring runs with the same `gesture` are one step of Undo.
   */
  async run(name: string, args: readonly unknown[] = [], gesture?: string): Promise<unknown> {
    const { command, values } = this.commands.prepare(name, args);
    this.workspace.session.studio.catchUp();
    const finishing =
      (READ_TAKES.has(command.group) || READ_TAKES.has(command.name)) && this.workspace.session.settled();
    if (finishing) {
      await finishing;
      this.workspace.session.studio.catchUp();
    }
    const { session } = this.workspace;
    const before = session.project;
    const origin = {
      label: command.name,
      gesture: gesture === undefined ? `run ${++this.#runs}` : `gesture ${gesture}`,
    };
    const result = await command.handler(new CommandContext(this.workspace, this.commands, origin), ...values);
    // With the alarm up the change is held in memory, and the status says so; the command itself has worked.
    if (session.project !== before) await session.store.saved().catch(() => {});
    return result ?? null;
  }

  /** Runs `Name arg "two words"`. A blank line or a comment does nothing. */
  async runLine(line: string, gesture?: string): Promise<unknown> {
    const call = this.commands.check(line);
    return call ? this.run(call.name, call.args, gesture) : null;
  }

  close(): Promise<void> {
    return (this.#closed ??= closeWorkspace(this.workspace));
  }
}
