import type { IpcMainEvent, IpcMainInvokeEvent, WebContents } from 'electron';

const PERMISSIONS = new Set(['pointerLock', 'fullscreen', 'clipboard-sanitized-write']);

/** Keeps a window to the engine's page, and tells that page's messages from any other's. */
export class PageGuard {
  readonly #contents: WebContents;
  #origin: string | undefined;

  constructor(contents: WebContents) {
    this.#contents = contents;
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    const confine = (event: { url: string; preventDefault(): void }): void => {
      if (!this.#isOurs(event.url)) event.preventDefault();
    };
    contents.on('will-frame-navigate', confine);
    contents.on('will-redirect', confine);
    contents.session.setPermissionRequestHandler((_contents, permission, answer, details) =>
      answer(PERMISSIONS.has(permission) && this.#isOurs(details.requestingUrl)),
    );
    contents.session.setPermissionCheckHandler(
      (_contents, permission, origin) => PERMISSIONS.has(permission) && this.#isOurs(origin),
    );
  }

  /** From now on only this address's origin is trusted. */
  trust(url: string): void {
    this.#origin = new URL(url).origin;
  }

  accepts({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
    return sender === this.#contents && senderFrame?.parent === null && this.#isOurs(senderFrame.url);
  }

  #isOurs(url: string): boolean {
    return URL.canParse(url) && new URL(url).origin === this.#origin;
  }
}
