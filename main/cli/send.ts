import { request } from 'node:http';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { codeOf, UserError } from '../../core/base/errors.ts';
import { sameName } from '../../core/base/names.ts';
import { commandGroups } from '../../core/commands/index.ts';
import type { RpcResponse } from '../../core/protocol/messages.ts';
import { splitCommandLine } from '../../core/syntax/line.ts';
import type { CommandSpec } from '../../core/syntax/spec.ts';
import { runningStudios, type RunningStudio } from '../config/running.ts';

/** The studio has another working folder, so paths are made absolute here. */
function withFullPaths(method: string, args: string[]): string[] {
  const specs = Object.values(commandGroups).flatMap((group) => Object.entries<CommandSpec>(group));
  const spec = specs.find(([name]) => sameName(name, method))?.[1];
  return args.map((arg, index) => (spec?.args[index]?.kind === 'path' ? resolve(arg) : arg));
}

/** Undefined when that studio is no longer there. Node's `fetch` would give up on long work after five minutes. */
function post({ url, token }: RunningStudio, body: object): Promise<RpcResponse | undefined> {
  return new Promise((answer, reject) => {
    const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
    request(`${url}/rpc`, { method: 'POST', headers, agent: false }, (response) => {
      text(response)
        .then((json) => answer(response.statusCode === 200 ? (JSON.parse(json) as RpcResponse) : undefined))
        .catch(reject);
    })
      .on('error', (error) => (codeOf(error) === 'ECONNREFUSED' ? answer(undefined) : reject(error)))
      .end(JSON.stringify(body));
  });
}

/** Runs a command in the newest running studio. One word is read as a whole command line. */
export async function send(words: string[], configFolder: string): Promise<unknown> {
  const [method, ...args] = words.length === 1 ? splitCommandLine(words[0]) : words;
  if (!method) throw new UserError('Give a command to send, such as GetStudio.');
  for (const studio of await runningStudios(configFolder)) {
    const response = await post(studio, { jsonrpc: '2.0', id: 1, method, params: withFullPaths(method, args) });
    if (response?.error) throw new UserError(response.error.message);
    if (response) return response.result;
  }
  throw new UserError(`No studio is running with the settings in ${configFolder}. Start one with "backlot serve".`);
}
