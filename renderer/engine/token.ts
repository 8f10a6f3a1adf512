import { ASSET_ROUTE } from '../../core/protocol/messages.ts';

/** The token arrives in the address and is moved out of it, so that it stays out of the history and screenshots. */
export function takeToken(): string | null {
  const given = new URLSearchParams(location.search).get('token');
  if (given) sessionStorage.setItem('token', given);
  history.replaceState(null, '', '/');
  return sessionStorage.getItem('token');
}

export function currentToken(): string {
  return sessionStorage.getItem('token') ?? '';
}

export function assetUrl(id: string): string {
  return `${ASSET_ROUTE}${id}?token=${encodeURIComponent(currentToken())}`;
}
