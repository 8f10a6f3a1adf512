import { Signal } from '../../core/base/signal.ts';
import { decodeRig, type Rig } from '../../core/model/rig.ts';
import { fetchFromEngine, type FetchAsset } from './assets.ts';
import { Library } from './library.ts';

export interface Borrowed<T> {
  arrived: Promise<T>;
  /** 0 to 1. */
  readonly progress: number;
  release(): void;
}

interface Shared {
  arrived: Promise<Library | Rig>;
  progress: number;
  users: number;
}

/** Stored geometry and rigs. Each is loaded once, for every stage of the window, and kept until all have released it. */
export class ModelStore {
  readonly progressed = new Signal();
  readonly #fetch: FetchAsset;
  readonly #held = new Map<string, Shared>();

  constructor(fetch: FetchAsset) {
    this.#fetch = fetch;
  }

  library(id: string): Borrowed<Library> {
    return this.#borrow(id, (bytes) => Library.read(bytes));
  }

  rig(id: string): Borrowed<Rig> {
    return this.#borrow(id, (bytes) => decodeRig(new Uint8Array(bytes)));
  }

  #borrow<T extends Library | Rig>(id: string, decode: (bytes: ArrayBuffer) => T | Promise<T>): Borrowed<T> {
    const shared = this.#held.get(id) ?? this.#load(id, decode);
    shared.users++;
    return {
      arrived: shared.arrived as Promise<T>,
      get progress() {
        return shared.progress;
      },
      // An item that is only being made anew asks for it again at once.
      release: () => void (--shared.users === 0 && queueMicrotask(() => this.#free(id, shared))),
    };
  }

  #load(id: string, decode: (bytes: ArrayBuffer) => Library | Rig | Promise<Library | Rig>): Shared {
    const report = (done: number): void => {
      if (done - shared.progress < 0.02) return;
      shared.progress = done;
      this.progressed.emit();
    };
    const shared: Shared = { arrived: this.#fetch(id, report).then(decode), progress: 0, users: 0 };
    this.#held.set(id, shared);
    // Whoever asks next tries again.
    shared.arrived.catch(() => this.#held.get(id) === shared && this.#held.delete(id));
    return shared;
  }

  #free(id: string, shared: Shared): void {
    if (shared.users > 0 || this.#held.get(id) !== shared) return;
    this.#held.delete(id);
    shared.arrived.then(
      (value) => value instanceof Library && value.dispose(),
      () => {},
    );
  }
}

export const windowModels = new ModelStore(fetchFromEngine);
