import { z } from 'zod';
import { json, optional, path, rest, text } from '../syntax/args.ts';
import { restricted, returning } from '../syntax/spec.ts';

export const scriptCommands = {
  RunScriptText: restricted(
    returning<unknown>()(
      'Runs JavaScript and gives the value of its last statement.',
      text('code'),
      optional(json('value', 'JSON', z.json())),
    ),
  ),
  RunScript: returning<unknown>()(
    'Runs a .js file, or else a file of commands. A bare name also finds your scripts and the examples.',
    path(),
    rest(text('argument')),
  ),
};
