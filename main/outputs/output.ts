import { messageOf } from '../../core/base/errors.ts';
import type { Registry } from '../../core/base/registry.ts';
import type { Health } from '../../core/devices/info.ts';
import { itemsNamed } from '../../core/project/itemTable.ts';
import type { OutputInfo } from '../../core/protocol/outputs.ts';
import type { Item } from '../../core/scene/item.ts';
import { withDefaults } from '../../core/syntax/properties.ts';
import type { OutputKind } from './kind.ts';
import { optionsOf } from './options.ts';
import type { OutputSettings } from './settings.ts';
import { Stream, type StreamHost } from './stream.ts';

const OFF: Health = { level: 'off', status: 'off' };

export interface OutputHost extends Omit<StreamHost, 'item'> {
  kinds: Registry<OutputKind>;
}

/** One entry of the user's list. While it is off it has no socket and no timer. */
export class Output {
  settings: OutputSettings;
  /** In the open project. It outlasts the item, so that Undo brings the stream back. */
  itemId: string | undefined;
  readonly #host: OutputHost;
  #stream: Stream | undefined;
  #refusal: Health | undefined;

  constructor(host: OutputHost, settings: OutputSettings) {
    this.#host = host;
    this.settings = settings;
  }

  get item(): Item | undefined {
    return this.itemId === undefined ? undefined : this.#host.session().project.items[this.itemId];
  }

  /** Keeps to its item under a new name, or else takes the one that has the old name. */
  follow(): void {
    const { items } = this.#host.session().project;
    const item = this.item ?? itemsNamed(items, this.settings.item).at(0);
    if (!item) return;
    this.itemId = item.id;
    if (item.name !== this.settings.item) this.settings = { ...this.settings, item: item.name };
  }

  /** Ends the stream, and if `on` starts one with the present settings. */
  async run(on: boolean): Promise<void> {
    const closing = this.#stream?.close();
    this.#stream = this.#refusal = undefined;
    try {
      const host = { ...this.#host, item: () => this.item };
      if (on) this.#stream = new Stream(host, this.#host.kinds.get(this.settings.kind), this.settings);
    } catch (error) {
      this.#refusal = { level: 'error', status: 'cannot start', advice: messageOf(error) };
    }
    await Promise.all([closing, this.#stream?.link.ready]);
  }

  info(): OutputInfo {
    const { name, kind, address, item, enabled, options } = this.settings;
    const known = this.#host.kinds.find(kind);
    return {
      name,
      kind,
      address,
      item,
      enabled,
      ...this.#health(),
      sent: this.#stream?.sent ?? 0,
      errors: this.#stream?.link.errors ?? 0,
      options: known ? withDefaults(optionsOf(known), options) : options,
    };
  }

  #health(): Health {
    if (!this.#stream) return this.#refusal ?? OFF;
    if (this.item) return this.#stream.health;
    const advice = `This project has no item named "${this.settings.item}", so nothing is sent. Choose another.`;
    return { level: 'warning', status: 'the item is missing', advice };
  }
}
