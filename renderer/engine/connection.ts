import { withChanges } from '../../core/project/changes.ts';
import { WATCH, type Notifications, type RpcResponse } from '../../core/protocol/messages.ts';
import { frameUnpacker } from '../../core/protocol/packedFrame.ts';
import { noticed, rumbleAsked } from './events.ts';
import { receiveFrame } from './live.ts';
import { useEngine } from './state.ts';
import { takeToken } from './token.ts';
import { currentWatch, watchChanged } from './watch.ts';

const RECONNECT_MS = 1000;
const NOT_CONNECTED = 'The window has lost its engine.';

const receivers: { [Name in keyof Notifications]: (params: Notifications[Name]) => void } = {
  project: (project) => useEngine.setState({ project }),
  changes: (changes) => useEngine.setState((state) => ({ project: withChanges(state.project, changes) })),
  status: (status) => useEngine.setState({ status, link: 'open' }),
  devices: (devices) => useEngine.setState(devices),
  frame: receiveFrame,
  jobs: (jobs) => useEngine.setState({ jobs }),
  revisions: (revisions) => useEngine.setState({ revisions }),
  notice: (notice) => noticed.emit(notice),
  rumble: (request) => rumbleAsked.emit(request),
};

const pending = new Map<RpcResponse['id'], { resolve(result: unknown): void; reject(error: Error): void }>();
let socket: WebSocket | undefined;
let lastId = 0;

export function request(method: string, params: readonly unknown[], gesture?: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (socket?.readyState !== WebSocket.OPEN) throw new Error(NOT_CONNECTED);
    pending.set(++lastId, { resolve, reject });
    socket.send(JSON.stringify({ jsonrpc: '2.0', id: lastId, method, params, gesture }));
  });
}

/** Sends what needs no answer, if the link is open. */
export function tell(method: string, params: readonly unknown[]): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ jsonrpc: '2.0', method, params }));
}

function receive(text: string): void {
  const message = JSON.parse(text) as RpcResponse | { method: keyof Notifications; params: never };
  if ('method' in message) {
    receivers[message.method](message.params);
    return;
  }
  const caller = pending.get(message.id);
  pending.delete(message.id);
  if (message.error) caller?.reject(new Error(message.error.message));
  else caller?.resolve(message.result);
}

function sendWatch(): void {
  request(WATCH, [currentWatch()]).catch(() => {});
}

function open(token: string): void {
  socket = new WebSocket(`ws://${location.host}/rpc?token=${encodeURIComponent(token)}`);
  socket.onopen = sendWatch;
  socket.binaryType = 'arraybuffer';
  const unpack = frameUnpacker();
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) =>
    typeof data === 'string' ? receive(data) : receiveFrame(unpack(data));
  socket.onclose = () => {
    useEngine.setState({ link: 'lost' });
    for (const caller of pending.values()) caller.reject(new Error(NOT_CONNECTED));
    pending.clear();
    setTimeout(() => open(token), RECONNECT_MS);
  };
}

/** Connects for the life of the page, and again whenever the link drops. */
export function connect(): void {
  const token = takeToken();
  watchChanged.on(sendWatch);
  if (token) open(token);
  else useEngine.setState({ link: 'no token' });
}
