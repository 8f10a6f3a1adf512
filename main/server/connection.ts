import type { WebSocket } from 'ws';
import { ArgumentError } from '../../core/commands/spec.ts';
import { WATCH, watchSchema } from '../../core/protocol.ts';
import type { Engine } from '../engine.ts';
import { answerRpc, type Dispatch } from './rpc.ts';
import { Viewer } from './viewer.ts';

/** One WebSocket client. It may only call commands, or also watch the studio as a window does. */
export class Connection {
  readonly #socket: WebSocket;
  readonly #engine: Engine;
  #viewer: Viewer | undefined;
  #closed = false;

  constructor(socket: WebSocket, engine: Engine) {
    const { log } = engine.workspace;
    this.#socket = socket;
    this.#engine = engine;
    socket.on('error', (error) => log.warn({ err: error }, 'A WebSocket failed'));
    socket.on('close', () => this.close());
    socket.on('message', (data: Buffer) => {
      void answerRpc(data.toString(), this.#dispatch, log).then((answer) => answer && socket.send(answer));
    });
  }

  close(): void {
    this.#closed = true;
    this.#viewer?.close();
    this.#socket.terminate();
  }

  readonly #dispatch: Dispatch = async (method, params, gesture) => {
    if (method !== WATCH) {
      const result = await this.#engine.run(method, params, gesture);
      this.#viewer?.commandRan();
      return result;
    }
    const { data: watch } = watchSchema.safeParse(params[0] ?? {});
    if (!watch) throw new ArgumentError(`${WATCH} takes {devices, graph}.`);
    if (this.#viewer) this.#viewer.watch(watch);
    else if (!this.#closed) this.#viewer = new Viewer(this.#socket, this.#engine.workspace, watch);
    return null;
  };
}
