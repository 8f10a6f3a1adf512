import { useEffect, useState } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { CommandArgs, CommandName, CommandResult } from '../../core/commands/index.ts';
import { request } from './connection.ts';
import { noticed } from './events.ts';

/** Runs a command and rejects if it fails. The state is up to date by the time that it resolves. */
export function call<Name extends CommandName>(name: Name, ...args: CommandArgs<Name>): Promise<CommandResult<Name>> {
  return request(name, args) as Promise<CommandResult<Name>>;
}

/** Shows a failure to the user and gives undefined for it. A command with no result gives null. */
export function reported<T>(result: Promise<T>): Promise<T | undefined> {
  return result.catch((error: unknown) => void noticed.emit({ level: 'error', text: messageOf(error) }));
}

export type Run = <Name extends CommandName>(
  name: Name,
  ...args: CommandArgs<Name>
) => Promise<CommandResult<Name> | undefined>;

function runner(gesture?: string): Run {
  return (name, ...args) => reported(request(name, args, gesture) as Promise<never>);
}

/** Runs a command and shows its failure, if any. */
export const run = runner();

/** Like `run`, but all the edits made through the result are one step of Undo. Make one for each drag. */
export function gesture(): Run {
  return runner(crypto.randomUUID());
}

/** The result of a command that only reads, fetched again whenever `version` or an argument changes. */
export function useQuery<Name extends CommandName>(
  version: unknown,
  name: Name,
  ...args: CommandArgs<Name>
): CommandResult<Name> | undefined {
  const [result, setResult] = useState<CommandResult<Name>>();
  const key = JSON.stringify(args);
  useEffect(() => {
    let wanted = true;
    request(name, JSON.parse(key) as unknown[]).then(
      (value) => wanted && setResult(value as CommandResult<Name>),
      () => wanted && setResult(undefined),
    );
    return () => void (wanted = false);
  }, [version, name, key]);
  return result;
}
