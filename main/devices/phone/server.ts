import type { IncomingMessage } from 'node:http';
import { createServer } from 'node:https';
import type { Socket } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { LINK_ROUTE, MAX_MESSAGE_BYTES } from '../../../core/phone/link.ts';
import { phoneFolder } from '../../base/paths.ts';
import { respond, serveFile } from '../../base/staticFiles.ts';
import { formatAddress, type Address } from '../kit/address.ts';
import { listenOn } from './interfaces.ts';
import type { Certificate } from './secrets.ts';

const MAX_CONNECTIONS = 128;
export const MAX_CONNECTIONS_EACH = 24;
const PATIENCE_MS = 10_000;

export interface ServerEvents {
  reached(): void;
  /** A request came, so its sender has accepted the certificate. */
  trusted(): void;
  refused(reason: string): void;
  linked(socket: WebSocket): void;
}

export const originOf = (address: Address): URL => new URL(`https://${formatAddress(address)}`);

/** Serves the phone page's own files and its WebSocket, and nothing else. Resolves with what stops it. */
export async function servePhones(
  address: Address,
  certificate: Certificate,
  events: ServerEvents,
): Promise<() => Promise<void>> {
  const { host, origin } = originOf(address);
  const server = createServer({ ...certificate, handshakeTimeout: PATIENCE_MS });
  const links = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES, clientTracking: false });
  const sockets = new Set<Socket>();
  const isOurs = ({ headers }: IncomingMessage): boolean => headers.host === host;
  server.maxConnections = MAX_CONNECTIONS;
  server.maxRequestsPerSocket = 100;
  server.timeout = server.headersTimeout = server.requestTimeout = PATIENCE_MS;

  server.on('connection', (socket: Socket) => {
    if ([...sockets].filter((other) => other.remoteAddress === socket.remoteAddress).length >= MAX_CONNECTIONS_EACH) {
      events.refused('too many connections');
      return void socket.destroy();
    }
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    events.reached();
  });
  server.on('request', (request, response) => {
    if (!isOurs(request)) return respond(response, 403, `Open ${origin}.\n`);
    if (request.method !== 'GET') return respond(response, 405, 'Use GET.\n');
    events.trusted();
    serveFile(phoneFolder, (request.url ?? '/').split('?')[0], response).catch(() => response.destroy());
  });
  server.on('upgrade', (request, stream, head) => {
    if (isOurs(request) && request.headers.origin === origin && request.url === LINK_ROUTE) {
      return links.handleUpgrade(request, stream, head, (socket) => events.linked(socket));
    }
    events.refused('foreign page');
    stream.on('error', () => stream.destroy());
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });

  await listenOn(server, address);
  server.on('error', () => events.refused('not accepted'));
  return async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await closed;
  };
}
