import type { CommandInfo } from '../../core/syntax/spec.ts';

/** How the parts of the engine that act by themselves, such as controls and scripts, run commands. */
export interface CommandRunner {
  /** Neighbouring runs with the same `gesture` are one step of Undo. */
  run(name: string, args?: readonly unknown[], gesture?: string): Promise<unknown>;
  runLine(line: string, gesture?: string): Promise<unknown>;
  readonly commands: {
    /** Throws if the line names no command or has wrong arguments. */
    check(line: string): { name: string; args: string[] } | undefined;
    prepare(name: string, args: readonly unknown[]): { command: { name: string } };
    describe(): CommandInfo[];
  };
}
