import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname, join } from 'node:path';

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
]);

/** Scripts come from the engine alone. Inline styles stay allowed because the docking library writes its own. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export function respond(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type = 'text/plain',
): void {
  response.writeHead(status, {
    'Content-Type': type === 'text/plain' ? 'text/plain; charset=utf-8' : type,
    ...(status !== 204 && { 'Content-Length': Buffer.byteLength(body) }),
    'Content-Security-Policy': POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  });
  response.end(body);
}

/** Serves a built page's files. Only plain names are looked up, so no path leaves the folder. */
export async function serveFile(folder: string, pathname: string, response: ServerResponse): Promise<void> {
  const name = pathname === '/' ? '/index.html' : pathname;
  const type = TYPES.get(extname(name));
  const body = type && /^(\/\w[\w.-]*)+$/.test(name) && (await readFile(join(folder, name)).catch(() => undefined));
  if (body) respond(response, 200, body, type);
  else respond(response, 404, pathname === '/' ? 'The interface is not built. Run npm run build.' : 'Not found.');
}
