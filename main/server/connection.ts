import type { WebSocket } from 'ws';
import { INPUT } from '../../core/devices/windowInput.ts';
import { WATCH, watchSchema } from '../../core/protocol/messages.ts';
import { ArgumentError } from '../../core/syntax/spec.ts';
import type { Engine } from '../app/engine.ts';
import type { WindowLink } from '../devices/window/windows.ts';
import { Outbox } from './outbox.ts';
import { answerRpc, type Dispatch } from './rpc.ts';
import { Viewer } from './viewer.ts';

/** One WebSocket client. It may only call commands, or also watch the studio as a window does. */
export class Connection {
  readonly #outbox: Outbox;
  readonly #engine: Engine;
  readonly #input: WindowLink;
  #viewer: Viewer | undefined;

  constructor(socket: WebSocket, engine: Engine) {
    const { log, windows } = engine.workspace;
    const outbox = (this.#outbox = new Outbox(socket));
    this.#engine = engine;
    this.#input = windows.link((params) => outbox.send(JSON.stringify({ jsonrpc: '2.0', method: 'rumble', params })));
    socket.on('error', (error) => log.warn({ err: error }, 'A WebSocket failed'));
    socket.on('close', () => this.close());
    socket.on('message', (data: Buffer) => {
      void answerRpc(data.toString(), this.#dispatch, log).then((answer) => answer && outbox.send(answer));
    });
  }

  close(): void {
    this.#outbox.close();
    this.#viewer?.close();
    this.#input.close();
  }

  readonly #dispatch: Dispatch = async (method, params, gesture) => {
    if (method === INPUT) return this.#input.receive(params[0]);
    if (method !== WATCH) {
      const { workspace } = this.#engine;
      const before = this.#viewer && workspace.session.project;
      const result = await this.#engine.run(method, params, gesture);
      this.#viewer?.commandRan();
      if (before && workspace.session.project !== before) await this.#viewer?.projectSent();
      return result;
    }
    const { data: watch } = watchSchema.safeParse(params[0] ?? {});
    if (!watch) throw new ArgumentError(`${WATCH} takes {devices, graph, takes, packed}.`);
    if (this.#viewer) this.#viewer.watch(watch);
    else if (!this.#outbox.closed) this.#viewer = new Viewer(this.#outbox, this.#engine.workspace, watch);
    await this.#viewer?.projectSent();
    return null;
  };
}
