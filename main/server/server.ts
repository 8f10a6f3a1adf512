import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { codeOf, messageOf, UserError } from '../../core/base/errors.ts';
import { ASSET_ROUTE, UPLOAD_ROUTE } from '../../core/protocol/messages.ts';
import { REVIEW_ROUTE } from '../../core/protocol/review.ts';
import type { Engine } from '../app/engine.ts';
import { rendererFolder } from '../base/paths.ts';
import { respond, serveFile } from '../base/staticFiles.ts';
import { Access, urlOf } from './access.ts';
import { Connection } from './connection.ts';
import { Reviews } from './reviews.ts';
import { answerRpc, MAX_REQUEST_BYTES } from './rpc.ts';
import { Uploads } from './uploads.ts';

export interface StudioServer {
  url: string;
  token: string;
  /** The address that opens the interface. */
  windowUrl: string;
  close(): Promise<void>;
}

/** Undefined when the body is over the limit. The rest is read and dropped, so that the client gets its answer. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    let length = 0;
    if (Number(request.headers['content-length']) > MAX_REQUEST_BYTES) resolve(undefined);
    request.on('data', (part: Buffer) => {
      if ((length += part.length) > MAX_REQUEST_BYTES) resolve(undefined);
      else parts.push(part);
    });
    request.on('end', () => resolve(Buffer.concat(parts).toString()));
    request.on('error', reject);
  });
}

async function handle(
  engine: Engine,
  access: Access,
  uploads: Uploads,
  reviews: Reviews,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { pathname } = urlOf(request);
  const isUpload = pathname === UPLOAD_ROUTE;
  const isPost = pathname === '/rpc' || isUpload || pathname === REVIEW_ROUTE;
  const isAsset = pathname.startsWith(ASSET_ROUTE);
  const refusal = access.check(request, isPost ? 'rpc' : isAsset ? 'socket' : 'files');
  if (refusal) return respond(response, refusal.status, `${refusal.reason}\n`);
  if (request.method !== (isPost ? 'POST' : 'GET')) return respond(response, 405, `Use ${isPost ? 'POST' : 'GET'}.\n`);
  if (isUpload) return uploads.receive(request, response);
  if (pathname === REVIEW_ROUTE) return reviews.receive(request, response);
  if (isAsset) {
    const data = engine.workspace.session.store.asset(pathname.slice(ASSET_ROUTE.length));
    return data ? respond(response, 200, data, 'application/octet-stream') : respond(response, 404, 'Not found.');
  }
  if (!isPost) {
    if (pathname === '/') response.setHeader('Set-Cookie', access.filesCookie);
    return serveFile(rendererFolder, pathname, response);
  }
  const body = await readBody(request);
  if (body === undefined) return respond(response, 413, `A request holds at most ${MAX_REQUEST_BYTES / 2 ** 20} MB.\n`);
  const answer = await answerRpc(body, (...call) => engine.run(...call), engine.workspace.log);
  return respond(response, answer ? 200 : 204, answer ?? '', 'application/json');
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
    throw new UserError(`Cannot listen on port ${port}: ${cause}.`);
  }
  return (server.address() as AddressInfo).port;
}

/** Serves the interface and the commands, on loopback only. Port 0 picks a free one. */
export async function startServer(engine: Engine, wantedPort: number): Promise<StudioServer> {
  const server = createServer();
  const port = await listen(server, wantedPort);
  const access = new Access(port);
  const uploads = new Uploads();
  const reviews = new Reviews(engine);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES, clientTracking: false });
  const connections = new Set<Connection>();

  server.on('request', (request, response) => {
    handle(engine, access, uploads, reviews, request, response).catch((error: unknown) => {
      engine.workspace.log.warn({ err: error }, 'A request failed');
      response.destroy();
    });
  });
  server.on('upgrade', (request, stream, head) => {
    const refusal = access.check(request, 'socket');
    if (refusal) {
      stream.on('error', () => stream.destroy());
      stream.end(`HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\nConnection: close\r\n\r\n`, () =>
        stream.destroy(),
      );
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const connection = new Connection(socket, engine);
      connections.add(connection);
      socket.on('close', () => connections.delete(connection));
    });
  });

  const url = `http://127.0.0.1:${port}`;
  return {
    url,
    token: access.token,
    windowUrl: `${url}/?token=${access.token}`,
    async close() {
      for (const connection of connections) connection.close();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
      await reviews.close();
      await uploads.close();
    },
  };
}
