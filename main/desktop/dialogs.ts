import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import type { BrowserWindow, Dialog } from 'electron';
import type { FileRequest } from '../../core/protocol/desktop.ts';

const filters = [{ name: 'Backlot project', extensions: ['backlot'] }];

/** The shell's questions. All are asynchronous, so that the shell goes on watching the engine. */
export class Dialogs {
  readonly #dialog: Dialog;
  readonly #window: BrowserWindow;

  constructor(dialog: Dialog, window: BrowserWindow) {
    this.#dialog = dialog;
    this.#window = window;
  }

  async chooseFile(request: FileRequest): Promise<string | null> {
    const { title, action, filters, folder, suggestedName } = request;
    const defaultPath = folder ? join(folder, suggestedName ?? '') : suggestedName;
    const options = { title, buttonLabel: action, filters, ...(defaultPath && { defaultPath }) };
    if (request.mode === 'open') {
      const chosen = await this.#dialog.showOpenDialog(this.#window, { ...options, properties: ['openFile'] });
      return chosen.canceled ? null : chosen.filePaths[0];
    }
    const { canceled, filePath } = await this.#dialog.showSaveDialog(this.#window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return null;
    const extension = filters[0]?.extensions[0];
    if (extname(filePath) || !extension) return filePath;
    // The system asked about the name as typed, not about this one.
    const path = `${filePath}.${extension}`;
    if (!existsSync(path)) return path;
    return (await this.#ask(`Replace ${basename(path)}?`, path, ['Cancel', 'Replace'])) === 1 ? path : null;
  }

  async confirmQuitWhileRecording(): Promise<boolean> {
    const detail = 'If you quit, the take ends here and is kept.';
    return (await this.#ask('A take is being recorded.', detail, ['Keep Recording', 'Stop and Quit'])) === 1;
  }

  async showRefusal(cause: string): Promise<void> {
    await this.#ask('The project was not opened.', cause, ['OK']);
  }

  /** Resolves with what to open next (no project: the same again), or with null to quit. */
  async askAfterFailure(cause: string): Promise<{ project?: string } | null> {
    for (;;) {
      const buttons = ['Try Again', 'Open Another Project…', 'New Project…', 'Quit'];
      const answer = await this.#ask('Backlot cannot open the project.', cause, buttons, 3);
      if (answer === 0) return {};
      if (answer === 3) return null;
      const project = await this.chooseFile(
        answer === 1
          ? { mode: 'open', title: 'Open project', action: 'Open', filters }
          : { mode: 'save', title: 'New project', action: 'Create', filters, suggestedName: 'Untitled.backlot' },
      );
      if (project) return { project };
    }
  }

  async confirmReload(cause: string): Promise<void> {
    await this.#ask('The window keeps stopping.', `The engine is still running. Cause: ${cause}.`, ['Reload']);
  }

  async #ask(message: string, detail: string, buttons: string[], cancelId = 0): Promise<number> {
    const options = { type: 'warning', message, detail, buttons, defaultId: 0, cancelId, noLink: true } as const;
    return (await this.#dialog.showMessageBox(this.#window, options)).response;
  }
}
