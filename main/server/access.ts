import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export interface Refusal {
  status: number;
  reason: string;
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

export function sameSecret(given: string | null | undefined, secret: string): boolean {
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(secret));
}

export function urlOf(request: IncomingMessage): URL {
  return URL.parse(request.url ?? '/', 'http://localhost') ?? new URL('http://localhost/invalid');
}

const NO_TOKEN: Refusal = {
  status: 401,
  reason: 'The token is missing or wrong. Use the address or token that Backlot printed when it started.',
};

/** Who may talk to the engine: a caller on this machine that knows this run's token, and no other site's page. */
export class Access {
  readonly token = randomBytes(24).toString('base64url');
  /** Browsers send a cookie to every port of a host, so the cookie opens the page's files and nothing else. */
  readonly #filesKey = randomBytes(24).toString('base64url');
  readonly #hosts: string[];
  readonly #cookieName: string;

  constructor(port: number) {
    this.#hosts = [`127.0.0.1:${port}`, `localhost:${port}`];
    this.#cookieName = `backlot-${port}`;
  }

  get filesCookie(): string {
    return `${this.#cookieName}=${this.#filesKey}; HttpOnly; SameSite=Strict; Path=/`;
  }

  /** Commands need the token as a bearer. A browser's WebSocket cannot send one, so there it may be in the address. */
  check(request: IncomingMessage, purpose: 'rpc' | 'socket' | 'files'): Refusal | undefined {
    const { host = '', origin, authorization = '', cookie = '' } = request.headers;
    if (!this.#hosts.includes(host.toLowerCase())) return { status: 403, reason: 'That Host is not this studio.' };
    if (origin !== undefined && !this.#hosts.some((own) => origin === `http://${own}`)) {
      return { status: 403, reason: 'That Origin is not this studio.' };
    }
    if (sameSecret(/^Bearer +(\S+)$/i.exec(authorization)?.[1], this.token)) return undefined;
    if (purpose !== 'rpc' && sameSecret(urlOf(request).searchParams.get('token'), this.token)) return undefined;
    const key = `${this.#cookieName}=${this.#filesKey}`;
    return purpose === 'files' && cookie.split(/; */).some((pair) => sameSecret(pair, key)) ? undefined : NO_TOKEN;
  }
}
