import type { Logger } from 'pino';
import { messageOf, UserError } from '../../core/base/errors.ts';
import { requestSchema, type RpcResponse } from '../../core/protocol/messages.ts';
import { ArgumentError } from '../../core/syntax/spec.ts';
import { UnknownCommandError } from '../base/commandRegistry.ts';

export const MAX_REQUEST_BYTES = 8 * 2 ** 20;
export const MAX_BATCH = 1000;

export type Dispatch = (method: string, params: unknown[], gesture?: string) => unknown;

function failure(id: RpcResponse['id'], code: number, message: string): RpcResponse {
  return { jsonrpc: '2.0', id, error: { code, message } };
}

async function answerOne(message: unknown, dispatch: Dispatch, log: Logger): Promise<RpcResponse | undefined> {
  const { data: request } = requestSchema.safeParse(message);
  if (!request) {
    const id = requestSchema.pick({ id: true }).safeParse(message).data?.id ?? null;
    return failure(id, -32600, 'A request needs "jsonrpc": "2.0" and a "method".');
  }
  const { id = null, method, params = [], gesture } = request;
  let response: RpcResponse;
  try {
    if (!Array.isArray(params)) throw new ArgumentError('"params" must be a list of the arguments in order.');
    response = { jsonrpc: '2.0', id, result: (await dispatch(method, params, gesture)) ?? null };
  } catch (error) {
    let code = error instanceof UserError ? -32000 : -32603;
    if (error instanceof UnknownCommandError) code = -32601;
    if (error instanceof ArgumentError) code = -32602;
    if (code === -32603) log.error({ err: error, method }, 'A command failed unexpectedly');
    response = failure(id, code, messageOf(error));
  }
  return request.id === undefined ? undefined : response;
}

/** Answers a JSON-RPC 2.0 request or batch. A batch runs in order. Undefined when there is nothing to send back. */
export async function answerRpc(text: string, dispatch: Dispatch, log: Logger): Promise<string | undefined> {
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    return JSON.stringify(failure(null, -32700, 'The request is not JSON.'));
  }
  if (!Array.isArray(message)) {
    const response = await answerOne(message, dispatch, log);
    return response && JSON.stringify(response);
  }
  if (message.length === 0 || message.length > MAX_BATCH) {
    return JSON.stringify(failure(null, -32600, `A batch holds 1 to ${MAX_BATCH} requests.`));
  }
  const responses: RpcResponse[] = [];
  for (const request of message) {
    const response = await answerOne(request, dispatch, log);
    if (response) responses.push(response);
  }
  return responses.length > 0 ? JSON.stringify(responses) : undefined;
}
