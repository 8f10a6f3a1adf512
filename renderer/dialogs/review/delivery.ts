import { REVIEW_ROUTE } from '../../../core/protocol/review.ts';
import { currentToken } from '../../engine/token.ts';

export class FilesExist extends Error {}

export type Write = (at: number, bytes: Blob) => Promise<unknown>;

async function post(query: Record<string, string | number | boolean>, body?: Blob): Promise<string> {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
  const headers = { Authorization: `Bearer ${currentToken()}` };
  const response = await fetch(`${REVIEW_ROUTE}?${search}`, { method: 'POST', headers, body, keepalive: !body }).catch(
    () => Promise.reject(new Error('The engine does not answer.')),
  );
  const text = await response.text();
  if (!response.ok) throw response.status === 409 ? new FilesExist(text) : new Error(text);
  return text;
}

/** The engine keeps what `produce` writes only if it resolves. */
export async function deliver(
  plan: { path: string; first: number; last: number; replace: boolean },
  produce: (write: Write) => Promise<void>,
): Promise<void> {
  const id = await post({ step: 'begin', ...plan });
  const cancel = (): Promise<unknown> => post({ step: 'cancel', id }).catch(() => {});
  const onLeave = (): void => void cancel();
  window.addEventListener('pagehide', onLeave);
  try {
    await produce((at, bytes) => post({ step: 'write', id, at }, bytes));
    await post({ step: 'finish', id });
  } catch (error) {
    await cancel();
    throw error;
  } finally {
    window.removeEventListener('pagehide', onLeave);
  }
}
