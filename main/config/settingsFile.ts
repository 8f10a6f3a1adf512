import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, UserError } from '../../core/base/errors.ts';
import { fileError, writeWhole } from '../base/files.ts';
import { FORMAT, formatStored, isNewer, MAX_BYTES, readStored, type Stored } from './stored.ts';

/** The file of settings and its last good copy. Each is replaced whole, so a kill leaves the old or the new. */
export class SettingsFile {
  readonly #folder: string;
  readonly #warn: (text: string) => void;
  #stem = 'settings';

  constructor(folder: string, warn: (text: string) => void) {
    this.#folder = folder;
    this.#warn = warn;
  }

  get #path(): string {
    return join(this.#folder, `${this.#stem}.json`);
  }

  get #lastGood(): string {
    return join(this.#folder, `${this.#stem}.last-good.json`);
  }

  /** Undefined when there is no file. A damaged one is replaced, and one from a newer release is never written. */
  async read(): Promise<Stored | undefined> {
    let stored: Stored;
    try {
      stored = await readStored(this.#path);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (codeOf(error.cause) === 'ENOENT') return undefined;
      if (error.cause) throw error;
      return this.#recover(error.message);
    }
    if (!isNewer(stored) || this.#stem !== 'settings') return stored;
    this.#stem = `settings.format-${FORMAT}`;
    if (existsSync(this.#path)) return this.read();
    this.#warn(`The settings come from a newer release and are left as they are. Changes go to ${this.#path}.`);
    return { ...stored, format: FORMAT };
  }

  async write(stored: Stored): Promise<void> {
    const text = formatStored({ format: FORMAT, ...stored });
    if (Buffer.byteLength(text) > MAX_BYTES) {
      throw new UserError(`The settings are not saved: they are larger than the limit of ${MAX_BYTES / 2 ** 20} MB.`);
    }
    await writeWhole(this.#path, text, 0o600);
    // The settings are saved by now, and an older copy is still a good one.
    await writeWhole(this.#lastGood, text, 0o600).catch(() => {});
  }

  /** The damaged file is copied and not moved, so that a kill in between leads here again. */
  async #recover(cause: string): Promise<Stored | undefined> {
    const aside = join(this.#folder, `settings.damaged-${Date.now()}.json`);
    await copyFile(this.#path, aside).catch((error: unknown) => {
      throw fileError('set aside the damaged', this.#path, error);
    });
    const good = await readStored(this.#lastGood).catch(() => undefined);
    await this.write(good ?? {});
    const outcome = good ? 'the last good copy' : 'its defaults';
    this.#warn(`${cause} The damaged file is kept as ${aside}. The studio uses ${outcome}.`);
    return good;
  }
}
