import { CLOSE, LINK_ROUTE, PAGE_PATIENCE, SILENCE, type Progress } from '../../core/phone/link.ts';
import type { PhoneMessage, StudioMessage } from '../../core/phone/messages.ts';

const STORED_KEY = 'backlot.key';
const RETRY_MS = 1000;

const FAILURES = {
  reached: ['reached', 'The computer does not answer. Is Backlot running, on this network? Trying again…'],
  certificate: ['certificate', 'The page loads but its live link is refused. Reload, and accept the certificate.'],
  key: ['key', 'The pairing key is wrong or revoked. Scan the code under Add phone in the Device Manager.'],
  replaced: ['key', 'Another page has taken over with this key. Reload to take it back.'],
} as const;

interface Listener {
  message(message: StudioMessage): void;
  picture(jpeg: Blob): void;
  /** The link has ended. */
  lost(): void;
  /** Why it is down, and whether it will be tried again. */
  failed(progress: Progress, retrying: boolean): void;
}

/** Moves the key from the address bar, where others could read it, into the browser's storage. */
function pairingKey(): string {
  const scanned = location.hash.slice(1, 101);
  try {
    if (scanned) localStorage.setItem(STORED_KEY, scanned);
    history.replaceState(null, '', '/');
    return localStorage.getItem(STORED_KEY) ?? '';
  } catch {
    return scanned;
  }
}

/** Keeps a link to the studio open, and returns what sends on it. While it is down, messages are dropped. */
export function connect(listener: Listener): (message: PhoneMessage) => void {
  const key = pairingKey();
  const pageId = crypto.getRandomValues(new Uint32Array(3)).join('-');
  let socket: WebSocket;
  const send = (message: PhoneMessage): void => {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  };
  const fail = (cause: keyof typeof FAILURES): void =>
    listener.failed(
      { step: FAILURES[cause][0], failed: true, advice: FAILURES[cause][1] },
      FAILURES[cause][0] !== 'key',
    );

  function open(): void {
    let heard = performance.now();
    let opened = false;
    const end = async (code?: number): Promise<void> => {
      clearInterval(watch);
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
      listener.lost();
      if (code === CLOSE.key) return fail('key');
      if (code === CLOSE.replaced) return fail('replaced');
      // A browser does not say why a WebSocket failed. If the page can still be fetched, it was not the network.
      const page = opened ? null : await fetch('/', { signal: AbortSignal.timeout(2000) }).catch(() => null);
      fail(page ? 'certificate' : 'reached');
      setTimeout(open, RETRY_MS);
    };
    const watch = setInterval(() => {
      if (performance.now() - heard > (opened ? PAGE_PATIENCE : SILENCE) * 1000) void end();
      else send({ type: 'alive' });
    }, 1000);
    socket = new WebSocket(`wss://${location.host}${LINK_ROUTE}`);
    socket.onopen = () => {
      opened = true;
      send({ type: 'hello', key, page: pageId });
    };
    socket.onclose = ({ code }) => void end(code);
    socket.onmessage = ({ data }: MessageEvent<string | Blob>) => {
      heard = performance.now();
      if (typeof data === 'string') listener.message(JSON.parse(data) as StudioMessage);
      else listener.picture(data);
    };
  }

  // Scanning a new code into an open page changes only the fragment.
  addEventListener('hashchange', () => location.reload());
  open();
  return send;
}
