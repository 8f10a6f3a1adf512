import { z } from 'zod';
import { UserError } from '../../core/base/errors.ts';
import { splitCommandLine } from '../../core/syntax/line.ts';
import type { Clock } from '../../core/time/clock.ts';
import { isOpenToScripts } from './access.ts';
import type { ScriptHost } from './host.ts';
import { scriptsSection } from './settings.ts';
import { recall, store } from './stored.ts';
import type { Supervision } from './thread.ts';

/** What a script shares with those that it starts. */
export interface Caller {
  gesture: string;
  trusted: boolean;
  print?(text: string): void;
}

const key = z.string('A key must be text of 1 to 200 characters.').min(1).max(200);
const seconds = z.number('wait takes a number of seconds from 0 to 86400.').min(0).max(86_400);

function take<T>(schema: z.ZodType<T>, given: unknown): T {
  const { data, error } = schema.safeParse(given);
  if (error) throw new UserError(error.issues[0].message);
  return data;
}

function sleep(clock: Clock, time: number, signal: AbortSignal): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const wake = (): void => resolve();
  const cancel = clock.after(time, wake);
  signal.addEventListener('abort', wake);
  return promise.finally(() => {
    cancel();
    signal.removeEventListener('abort', wake);
  });
}

/** The engine's side of the script API, for one run. */
export function answerCalls(workspace: ScriptHost, caller: Caller): Supervision['answer'] {
  const { runner, settings, journal, clock } = workspace;
  let printed = 0;

  const command = (name: string, args: unknown[]): Promise<unknown> => {
    const known = runner.commands.prepare(name, args).command.name;
    if (!caller.trusted && !settings.get(scriptsSection).FullAccess && !isOpenToScripts(known)) {
      throw new UserError(`Scripts may not use ${known} unless "Let scripts use every command" is on in Preferences.`);
    }
    return runner.run(known, args, caller.gesture);
  };

  return async (request, signal, stop) => {
    const [call, first, second] = take(z.array(z.unknown()), JSON.parse(request));
    switch (call) {
      case 'command':
        return command(take(z.string("command takes a command's name."), first), take(z.array(z.unknown()), second));
      case 'run': {
        const [name, ...args] = splitCommandLine(take(z.string('run takes a command line.'), first));
        return name === undefined ? null : command(name, args);
      }
      case 'print': {
        const text = String(first);
        const { OutputLimit } = settings.get(scriptsSection);
        printed += Buffer.byteLength(text) + 1;
        if (printed > OutputLimit * 1000) return stop(`It went over the output limit of ${OutputLimit} kB.`);
        journal.add('output', text);
        return caller.print?.(text);
      }
      case 'wait':
        return sleep(clock, take(seconds, first), signal);
      case 'store':
        return store(settings, take(key, first), take(z.string().nullable(), second) ?? undefined);
      case 'recall':
        return recall(settings, take(key, first));
      default:
        throw new UserError('Scripts have no such call.');
    }
  };
}
